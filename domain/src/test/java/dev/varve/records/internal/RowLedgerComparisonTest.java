package dev.varve.records.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.internal.SchemaSnapshots;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.GroupCommitter;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.testing.InMemoryFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowLedgerComparisonTest extends InMemoryFixture {
  private static final Partition ACME = new Partition("acme");

  @ParameterizedTest
  @ValueSource(ints = {100, 700, 100_000})
  void eachDifferenceIsReportedOnceHoweverFewKeysFitInMemory(int keysPerPass) {
    catalog.ensure(schema("t", "id int32 key", "n int32"));
    IntStream.range(0, 1_500).forEach(id -> acme.table("t").put(row("id", id, "n", 0)));
    List<ScanPage.Item> old =
        new TenantReader(store, time, ACME).walk(Keyspace.Family.ROW.all()).toList();
    IntStream.range(0, 1_500).forEach(id -> acme.table("t").put(row("id", id, "n", 1)));
    List<String> expected = new ArrayList<>();
    for (int id = 0; id < 1_500; id += 30) {
      ScanPage.Item item = old.get(id);
      store.write(
          Set.of(ACME),
          transaction -> {
            new WritableTenantView(ACME, transaction).put(item.typedKey(), item.value().array());
            return true;
          });
      expected.add(
          "In table t, the row (" + id + ") is not what ledger entry " + (1_503 + id) + " wrote.");
    }
    assertThat(compare(keysPerPass)).containsExactlyInAnyOrderElementsOf(expected);
  }

  private List<String> compare(int keysPerPass) {
    GroupCommitter committer = new GroupCommitter(store, time, Randomness.seeded(2), Observer.NONE);
    LedgerWindow window =
        new LedgerWindow(new TenantHandle(ACME, LedgerActor.SYSTEM, store, committer, time));
    RowLedgerComparison rows =
        new RowLedgerComparison(window, new TableStateReader(new SchemaSnapshots()), keysPerPass);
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
            found.add(kind);
          }
        });
    return found;
  }
}
