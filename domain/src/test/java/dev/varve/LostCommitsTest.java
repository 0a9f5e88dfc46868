package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.EnsureResult;
import dev.varve.error.ErrorCode;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.LostCommits;
import dev.varve.testing.WatchedStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The store loses its newest commits under a running instance, as when a standby is promoted. */
class LostCommitsTest extends InMemoryFixture {
  private static final Set<Partition> PARTITIONS = Set.of(Partition.SYSTEM, new Partition("acme"));
  private static final TableSchema FIRST = schema("t", "id int32 key");
  private static final TableSchema SECOND = schema("t", "id int32 key", "a text");

  private Tenant acmeInANewProcess() {
    return open(store, 9).tenant("acme");
  }

  private void fill(int rows) {
    catalog.ensure(SECOND);
    acme.table("t")
        .putAll(
            IntStream.range(0, rows)
                .mapToObj(id -> row("id", id, "a", "x".repeat(1_000)))
                .toList());
  }

  @Test
  void aSchemaThatIsCachedAndLostIsStoredAgain() {
    catalog.ensure(FIRST);
    Runnable failOver = LostCommits.standbyOf(store, PARTITIONS);
    catalog.ensure(SECOND);
    catalog.describe("t");

    failOver.run();
    catalog.ensure(SECOND);

    assertThat(acmeInANewProcess().catalog().describe("t").schema()).isEqualTo(SECOND);
  }

  @Test
  void declaringTheSchemaRepairsATableWhoseSnapshotIsMissing() {
    catalog.ensure(SECOND);
    store.write(
        PARTITIONS,
        transaction -> {
          new WritableTenantView(Partition.SYSTEM, transaction)
              .expire(Keyspace.Family.SNAPSHOT.all());
          return true;
        });
    Tenant fresh = acmeInANewProcess();
    assertRefused(ErrorCode.CORRUPT, () -> fresh.table("t").get(1)).hasMessageContaining("Declare");

    assertThat(fresh.catalog().ensure(SECOND).outcome()).isEqualTo(EnsureResult.Outcome.UNCHANGED);

    assertThat(acmeInANewProcess().table("t").get(1)).isEmpty();
  }

  @Test
  void aPinToASchemaThatTheStoreHasLostIsNotServedFromTheCache() {
    TableSchema last = schema("t", "id int32 key", "z text <a");
    catalog.ensure(FIRST);
    Runnable failOver = LostCommits.standbyOf(store, PARTITIONS);
    catalog.ensure(SECOND);
    catalog.ensure(last);
    Table<Row> pinned = acme.table("t").pinnedTo(SECOND.fingerprint());
    assertThat(pinned.get(1)).isEmpty();

    failOver.run();
    catalog.ensure(schema("t", "id int32 key", "b text"));
    catalog.ensure(schema("t", "id int32 key", "z text <b"));

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> pinned.get(1));
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> pinned.put(row("id", 1, "a", "x")));
  }

  @Test
  void anExpiryDoesNotKeepTheHashesOfEntriesThatWereLost() {
    varve.tenants().set("acme", Map.of("retention_class", "transient"));
    Runnable failOver = LostCommits.standbyOf(store, PARTITIONS);
    catalog.ensure(FIRST);
    time.advance(Duration.ofDays(8));
    WatchedStore watched = new WatchedStore(store);
    watched.before =
        write -> {
          if (write == 1) {
            failOver.run();
            catalog.ensure(SECOND);
          }
        };

    assertThat(open(watched, 3).tenant("acme").ledger().expire()).isEqualTo(2);

    assertThat(acme.ledger().verify().intact()).isTrue();
  }

  @Test
  void anImportThatLosesABatchStopsAndCanBeRunAgain() {
    fill(3_000);
    ByteArrayOutputStream backup = new ByteArrayOutputStream();
    StoreAdmin.open(store, time).only("acme").exportTo(backup);
    Store other = new MemoryStore(time);
    WatchedStore watched = new WatchedStore(other);
    AtomicReference<Runnable> failOver = new AtomicReference<>();
    watched.after =
        write -> {
          if (write == 5) {
            failOver.set(LostCommits.standbyOf(other, PARTITIONS));
          } else if (write == 6) {
            failOver.get().run();
          }
        };
    StoreAdmin target = StoreAdmin.open(watched, time);

    assertRefused(
            ErrorCode.CONFLICT,
            () -> target.importFrom(new ByteArrayInputStream(backup.toByteArray())))
        .hasMessageContaining("failover");
    target.importFrom(new ByteArrayInputStream(backup.toByteArray()));

    assertThat(open(other, 3).tenants().describe("acme").usage().rows()).isEqualTo(3_000);
    assertThat(
            target.check(
                finding -> {
                  throw new AssertionError(finding.problem());
                }))
        .isNotEmpty();
  }

  @Test
  void anExportThatHasSeenALostCommitStops() {
    fill(3_000);
    AtomicReference<Runnable> failOver = new AtomicReference<>();
    AtomicLong carried = new AtomicLong();
    StoreAdmin source =
        StoreAdmin.open(store, time)
            .only("acme")
            .reporting(
                bytes -> {
                  if (failOver.get() == null) {
                    failOver.set(LostCommits.standbyOf(store, PARTITIONS));
                    acme.table("t").put(row("id", 2_999, "a", "lost"));
                  } else if (carried.addAndGet(bytes) > 2_500_000
                      && acme.table("t").get(-1).isEmpty()) {
                    failOver.get().run();
                    acme.table("t").put(row("id", -1));
                  }
                });

    assertRefused(ErrorCode.CONFLICT, () -> source.exportTo(new ByteArrayOutputStream()))
        .hasMessageContaining("failed over");
  }
}
