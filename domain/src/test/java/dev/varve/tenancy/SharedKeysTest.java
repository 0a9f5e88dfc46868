package dev.varve.tenancy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.StoreAdmin;
import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.ledger.spi.AppendedEntries;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.WatchedStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tenants are created and changed without the system partition's lock, and nothing is lost. */
class SharedKeysTest extends InMemoryFixture {
  private final List<Set<Partition>> locks = new ArrayList<>();

  private Varve watchedServer() {
    WatchedStore watched = new WatchedStore(store);
    watched.sharedKeys = true;
    watched.onPartitions = locks::add;
    return open(watched, 5);
  }

  private List<String> adminEntries(Varve through) {
    return through
        .adminLedger()
        .entries(3, Long.MAX_VALUE)
        .map(
            entry ->
                entry.eventType()
                    + " "
                    + entry.payloadJson().replaceAll(".*\"tenant\":\"(.*)\"}", "$1"))
        .toList();
  }

  private List<String> problems() {
    List<String> problems = new ArrayList<>();
    StoreAdmin.open(store, time).check(finding -> problems.add(finding.problem()));
    return problems;
  }

  private void changeSystem(Consumer<WritableTenantView> change) {
    store.write(
        Set.of(Partition.SYSTEM),
        transaction -> {
          change.accept(new WritableTenantView(Partition.SYSTEM, transaction));
          return true;
        });
  }

  @Test
  void creatingConfiguringAndChangingATenantLocksThatTenantAlone() {
    Varve server = watchedServer();

    server.tenants().create("birch");
    server.tenants().set("birch", Map.of("max_tables", "3"));
    Tenant birch = server.tenant("birch");
    TableSchema plain = schema("t", "id int32 key", "a text");
    birch.catalog().ensure(plain);
    birch.table("t").put(row("id", 1, "a", "x"));
    birch.catalog().ensure(plain.toBuilder().index(Index.of("by_a", List.of("a"))).build());
    birch.catalog().drop("t");

    assertThat(locks).hasSizeGreaterThan(6).containsOnly(Set.of(new Partition("birch")));
    assertThat(problems()).isEmpty();
  }

  @Test
  void theAdminLedgerKeepsTheOrderOfCallsAcrossServersAndClockSteps() {
    Varve other = watchedServer();

    varve.tenants().create("zinc");
    other.tenants().create("birch");
    time.advance(Duration.ofHours(-1));
    varve.tenants().set("zinc", Map.of("max_tables", "3"));
    other.tenants().create("alder");
    varve.tenants().delete("birch");
    other.tenants().create("birch");

    assertThat(adminEntries(varve))
        .containsExactly(
            "TENANT_CREATED zinc",
            "TENANT_CREATED birch",
            "TENANT_SETTINGS_CHANGED zinc",
            "TENANT_CREATED alder",
            "TENANT_DELETED birch",
            "TENANT_CREATED birch");
    assertThat(varve.adminLedger().verify().intact()).isTrue();
  }

  @Test
  void aDeletionFollowsAQueueThatIsTooLongForOneCommit() {
    IntStream.range(0, 2_100).forEach(i -> varve.tenants().create("t" + i));

    varve.tenants().delete("t2099");

    assertThat(adminEntries(varve))
        .hasSize(2_101)
        .endsWith("TENANT_CREATED t2099", "TENANT_DELETED t2099");
  }

  @Test
  void closingAppendsTheEntriesThatTheProcessQueued() {
    Varve server = watchedServer();
    server.tenants().create("birch");

    server.close();

    long size = store.read(snapshot -> AppendedEntries.ledgerSize(snapshot, Partition.SYSTEM));
    assertThat(size).isEqualTo(3);
  }

  @Test
  void storeCheckNoticesARemovedTenantWhoseEntryIsStillQueued() {
    varve.tenants().create("birch");

    changeSystem(system -> system.delete(Keyspace.tenant("birch")));

    assertThat(problems()).singleElement().asString().contains("birch", "is not listed");
  }

  @Test
  void aDamagedQueuedEntryIsReportedAndHoldsUpNoOther() {
    changeSystem(
        system -> system.put(Keyspace.queuedAdminEntry(1, "x"), new byte[] {1, 2, 3, 4, 5}));

    varve.tenants().create("birch");

    assertThat(adminEntries(varve)).containsExactly("TENANT_CREATED birch");
    assertThat(problems()).singleElement().asString().contains("queued entry");
  }

  @Test
  void aBackupCarriesTheQueuedEntries() {
    varve.tenants().create("birch");
    ByteArrayOutputStream backup = new ByteArrayOutputStream();
    StoreAdmin.open(store, time).exportTo(backup);
    Store restored = new MemoryStore(time);

    StoreAdmin.open(restored, time).importFrom(new ByteArrayInputStream(backup.toByteArray()));

    assertThat(adminEntries(open(restored, 6))).containsExactly("TENANT_CREATED birch");
  }

  @Test
  void aCreationThatGotNoAnswerIsNotRepeatedAfterTheTenantWasDeleted() {
    WatchedStore watched = new WatchedStore(store);
    watched.sharedKeys = true;
    watched.after =
        write -> {
          if (write == 1) {
            varve.tenants().delete("birch");
            throw new StoreException.OutcomeUnknown("The answer was lost.", null);
          }
        };

    open(watched, 5).tenants().create("birch");

    assertThat(adminEntries(varve)).containsExactly("TENANT_CREATED birch", "TENANT_DELETED birch");
  }
}
