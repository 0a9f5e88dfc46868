package dev.varve.backup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.ports.store.Partition;
import dev.varve.rollout.Event;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.Keyspace.Family;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.TelemetryRecord;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The store check finds each kind of damage that is written directly to the store. */
class StoreCheckTest extends BackupFixture {
  private List<String> after(Consumer<WritableTenantView> damage) {
    assertThat(problems(store)).isEmpty();
    store.write(
        Set.of(ACME),
        transaction -> {
          damage.accept(new WritableTenantView(ACME, transaction));
          return true;
        });
    return problems(store);
  }

  private static ScanPage.Item item(WritableTenantView keys, Family family, int place) {
    return keys.scan(family.all(), false, 100, Integer.MAX_VALUE).items().get(place);
  }

  private static void expire(WritableTenantView keys, Family family, int place) {
    TypedKey typedKey = item(keys, family, place).typedKey();
    keys.expire(typedKey.through(typedKey));
  }

  @Test
  void countsWhatItChecked() {
    assertThat(admin(store).only("acme").check(finding -> {}))
        .containsAllEntriesOf(
            Map.of(
                "tenants",
                1L,
                "ledger_entries",
                3L,
                "generations",
                1L,
                "rows",
                5L,
                "index_entries",
                5L));
  }

  @Test
  void aMissingIndexEntry() {
    assertThat(after(keys -> keys.delete(item(keys, Family.INDEX, 2).typedKey())))
        .singleElement()
        .asString()
        .contains("acme records", "2", "is missing from index by_balance");
  }

  @Test
  void aMissingRow() {
    assertThat(after(keys -> keys.delete(item(keys, Family.ROW, 2).typedKey())))
        .satisfiesExactly(
            first ->
                assertThat(first).contains("the row (2) is missing, but ledger entry 3 wrote it"),
            second -> assertThat(second).contains("has no row"));
  }

  @Test
  void aDamagedRowAndOneUnderAnothersKey() {
    assertThat(
            after(
                keys -> {
                  keys.put(item(keys, Family.ROW, 0).typedKey(), new byte[] {1, 2, 3, 4, 5});
                  keys.put(
                      item(keys, Family.ROW, 1).typedKey(),
                      item(keys, Family.ROW, 2).value().array());
                }))
        .anyMatch(problem -> problem.contains("is damaged"))
        .anyMatch(problem -> problem.contains("stored under another key"));
  }

  @Test
  void aStaleIndexEntry() {
    ScanPage.Item old =
        store
            .read(snapshot -> new TenantView(ACME, snapshot).scan(Family.INDEX.all(), false, 1, 1))
            .items()
            .get(0);
    accounts.put(row("id", 0, "balance", 5));
    assertThat(after(keys -> keys.put(old.typedKey(), old.value().array())))
        .singleElement()
        .asString()
        .contains("holds other values");
  }

  @Test
  void aParkedEventThatIsMissingAndOneThatIsNotIndexed() {
    for (int id = 0; id < 2; id++) {
      acme.events().apply(Event.update("e" + id, "accounts", row("id", id, "unknown", 1)));
    }
    assertThat(
            after(
                keys -> {
                  keys.delete(item(keys, Family.PARKED, 0).typedKey());
                  keys.clear(Family.WAITING.all());
                }))
        .satisfiesExactly(
            problem -> assertThat(problem).contains("event 2", "missing from an index"),
            problem -> assertThat(problem).contains("has 1 parked events, and counts 2"));
  }

  @Test
  void aGapInAHistory() {
    catalog.ensure(
        schema(
            "accounts",
            "id int32 key",
            "balance int32",
            "memo text",
            "more text",
            "index balance"));
    assertThat(after(keys -> expire(keys, Family.HISTORY, 0)))
        .isNotEmpty()
        .allMatch(problem -> problem.contains("generation 1 of table accounts"));
  }

  @Test
  void aTableRemovedWithItsHistory() {
    assertThat(after(keys -> keys.clear(Family.TABLE.all())))
        .satisfiesExactly(
            first -> assertThat(first).contains("is not what ledger entry 2 records"),
            second -> assertThat(second).contains("hold 0 of the tenant's 5 rows"));
  }

  @Test
  void aBrokenLedger() {
    assertThat(after(keys -> expire(keys, Family.LEDGER, 2)))
        .anyMatch(problem -> problem.contains("entry 3 is missing"));
  }

  @Test
  void aDamagedHead() {
    assertThat(after(keys -> keys.put(Keyspace.HEAD, new byte[7])))
        .anyMatch(problem -> problem.contains("head cannot be read"));
  }

  @Test
  void aMissingTelemetryRecord() {
    acme.telemetry()
        .ingest(TelemetryRecord.of("r1", time.now(), "boiler", Json.parse("{\"celsius\":80}")));
    assertThat(after(keys -> expire(keys, Family.BUFFER, 0)))
        .singleElement()
        .asString()
        .contains("acme telemetry");
  }

  @Test
  void writersCauseNoFalseAlarm() {
    fill(2_500);
    Random random = new Random(3);
    Runnable writer =
        () -> accounts.put(row("id", random.nextInt(2_600), "balance", random.nextInt(1_000)));
    assertThat(problems(new InterceptedStore(store).beforeEachCall(writer))).isEmpty();
  }

  @Test
  void aStoreThatWasNeverUsedIsRefusedAndNotSetUp() {
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> problems(other))
        .hasMessageContaining("never been used");
    assertThat(keysOf(other, Partition.SYSTEM)).isZero();
  }

  @Test
  void aStoreWhoseOnlyHeadIsLostOrDamagedIsNotTakenForANewOne() {
    open(other, 2).tenant("default").catalog().ensure(schema("t", "id int32 key"));
    Partition only = new Partition("default");
    for (Consumer<WritableTenantView> harm :
        List.<Consumer<WritableTenantView>>of(
            keys -> keys.put(Keyspace.HEAD, new byte[] {1}), keys -> keys.delete(Keyspace.HEAD))) {
      other.write(
          Set.of(only),
          transaction -> {
            harm.accept(new WritableTenantView(only, transaction));
            return true;
          });
      assertThat(problems(other)).isNotEmpty();
    }
  }
}
