package dev.varve.audit.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.internal.SchemaSnapshots;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.GroupCommitter;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.store.Partition;
import dev.varve.schema.AuditLevel;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.StoredVersion;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.testing.InMemoryFixture;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrivateRowComparisonTest extends InMemoryFixture {
  private static final Partition ACME = new Partition("acme");
  private static final int ROWS = 600;

  private List<ScanPage.Item> stored(Keyspace.Family family) {
    return new TenantReader(store, time, ACME).walk(family.all()).toList();
  }

  private void edit(Consumer<WritableTenantView> change) {
    store.write(
        Set.of(ACME),
        transaction -> {
          change.accept(new WritableTenantView(ACME, transaction));
          return true;
        });
  }

  private void putAll(int n) {
    IntStream.range(0, ROWS).forEach(id -> acme.table("t").put(row("id", id, "n", n)));
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 300, 100_000})
  void eachDifferenceIsReportedOnceHoweverFewDigestsFitInMemory(int digestsPerPass) {
    catalog.ensure(schema("t", "id int32 key", "n int32").withAudit(AuditLevel.VERSIONS));
    putAll(0);
    List<ScanPage.Item> old = stored(Keyspace.Family.ROW);
    putAll(1);
    List<ScanPage.Item> versions = stored(Keyspace.Family.VERSION);
    List<String> expected = new ArrayList<>();
    for (int id = 0; id < ROWS; id += 30) {
      ScanPage.Item row = old.get(id);
      StoredVersion version = StoredVersion.decode(versions.get(2 * (id + 1)));
      acme.audit("t").erase(id + 2);
      edit(keys -> keys.put(row.typedKey(), row.value().array()));
      edit(keys -> StoredVersion.deleteAll(keys, List.of(version)));
      String last = "ledger entry " + (3 + ROWS + id);
      expected.add(
          "In table t, the row ("
              + id
              + ") has the values of entry "
              + (3 + id)
              + ", but "
              + last
              + " replaced or removed it.");
      expected.add("In table t, a row that " + last + " wrote is missing, or has other values.");
      expected.add("In table t, a version that ledger entry " + (4 + id) + " wrote is missing.");
    }

    assertThat(compare(digestsPerPass)).containsExactlyInAnyOrderElementsOf(expected);
  }

  /** A forger can give each value a good checksum, and copy the stamp. */
  @Test
  void aRowOrAVersionWithOtherValuesIsFound() {
    catalog.ensure(schema("t", "id int32 key", "name text").withAudit(AuditLevel.VERSIONS));
    acme.table("t").put(row("id", 1, "name", "real"));
    ScanPage.Item row = stored(Keyspace.Family.ROW).get(0);
    StoredVersion real = StoredVersion.decode(stored(Keyspace.Family.VERSION).get(0));
    String fields =
        new String(
            ByteReader.checksummed(row.value().array(), "a row").rest(),
            StandardCharsets.ISO_8859_1);
    Bytes forged =
        Bytes.wrap(
            new ByteWriter()
                .raw(fields.replace("real", "fake").getBytes(StandardCharsets.ISO_8859_1))
                .toChecksummedBytes());
    edit(keys -> keys.put(row.typedKey(), forged.array()));
    edit(new StoredVersion(real.key(), 3, 0, real.at(), false, false, forged)::write);
    edit(
        new StoredVersion(
                real.key().plus(Bytes.wrap(new byte[1])), 3, 1, real.at(), false, false, forged)
            ::write);

    assertThat(compare(100))
        .containsExactlyInAnyOrder(
            "In table t, the row (1) is not what ledger entry 3 wrote.",
            "In table t, a version of the row (1) is not what ledger entry 3 wrote.",
            "Table t holds 1 more versions than the ledger records.");
  }

  @Test
  void aRowCannotHideInAGenerationThatIsNotKnown() {
    catalog.ensure(schema("t", "id int32 key").withAudit(AuditLevel.PRIVATE));
    acme.table("t").put(row("id", 1));
    ScanPage.Item row = stored(Keyspace.Family.ROW).get(0);
    ByteReader fields = ByteReader.checksummed(row.value().array(), "a row");
    byte[] forged =
        new ByteWriter().count(fields.count() + 7).raw(fields.rest()).toChecksummedBytes();
    edit(keys -> keys.put(row.typedKey(), forged));

    assertThat(compare(100))
        .contains("1 private rows claim another generation than the one that wrote them.");
  }

  private List<String> compare(int digestsPerPass) {
    GroupCommitter committer = new GroupCommitter(store, time, Randomness.seeded(2), Observer.NONE);
    LedgerWindow window =
        new LedgerWindow(new TenantHandle(ACME, LedgerActor.SYSTEM, store, committer, time));
    PrivateRowComparison rows =
        new PrivateRowComparison(
            window, new TableStateReader(new SchemaSnapshots()), 7, digestsPerPass);
    List<String> found = new ArrayList<>();
    window.readForwards(rows::take);
    rows.compare(
        new IntegrityCheck.CheckReporter() {
          @Override
          public void problem(String text) {
            found.add(text);
          }

          @Override
          public void counted(String kind, long count) {
            if (!kind.equals("versions")) {
              found.add(kind);
            }
          }
        });
    return found;
  }
}
