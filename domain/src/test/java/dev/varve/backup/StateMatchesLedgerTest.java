package dev.varve.backup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.Prune;
import dev.varve.encoding.Json;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerKey;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.TelemetryRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The store check holds the state to the ledger, and raises no false alarm while doing so. */
class StateMatchesLedgerTest extends BackupFixture {
  private final Table<Row> plain = acme.table("plain");

  StateMatchesLedgerTest() {
    catalog.ensure(schema("plain", "id text key", "n int32"));
  }

  /** The problems after the changes are made, and then undone in these families only. */
  private List<String> afterUndoing(Runnable changes, Keyspace.Family... families) {
    Map<Key, Bytes> earlier = RawKeys.of(store, ACME);
    changes.run();
    assertThat(problems(store)).isEmpty();
    RawKeys.rollBack(store, ACME, earlier, families);
    return problems(store);
  }

  private Map<String, Long> cleanCounts() {
    return admin(store).only("acme").check(finding -> assertThat(finding.problem()).isNull());
  }

  @Test
  void aRowThatWasPutBack() {
    plain.put(row("id", "ann", "n", 1));
    assertThat(afterUndoing(() -> plain.put(row("id", "ann", "n", 2)), Keyspace.Family.ROW))
        .containsExactly(
            "acme records: In table plain, the row (\"ann\") is not what ledger entry 6 wrote.");
  }

  @Test
  void aDeletedRowThatIsBack() {
    plain.put(row("id", "ann"));
    assertThat(afterUndoing(() -> plain.delete("ann"), Keyspace.Family.ROW))
        .containsExactly(
            "acme records: In table plain, the row (\"ann\") exists, but ledger entry 6 deleted it.");
  }

  @Test
  void aRowThatNoEntryWrote() {
    assertThat(
            afterUndoing(
                () -> plain.put(row("id", "eve")), Keyspace.Family.LEDGER, Keyspace.Family.HEAD))
        .containsExactly(
            "acme records: In table plain, the row (\"eve\") exists, but no ledger entry wrote it.");
  }

  @Test
  void aHistoryEntryWithAnotherAuthorTimeAndNote() {
    catalog.ensure(schema("noted", "id text key"), EnsureOptions.defaults().note("by Ann"));
    Key key = TenantView.keys(ACME, List.of(Keyspace.history("noted", 1))).get(0);
    byte[] forged =
        new ByteWriter()
            .count(1)
            .raw(HexFormat.of().parseHex(schema("noted", "id text key").hash()))
            .list(List.of(1), (out, id) -> out.count(id))
            .time(time.now().minusSeconds(5))
            .text("mallory")
            .optionalText("by Bob")
            .count(0)
            .flag(false)
            .toChecksummedBytes();
    RawKeys.set(store, key, Bytes.wrap(forged));
    assertThat(problems(store))
        .containsExactly(
            "acme catalog: Generation 1 of table noted is not what ledger entry 5 records: it differs in its author, time, note.");
  }

  @Test
  void aDroppedTableThatIsBack() {
    assertThat(afterUndoing(() -> catalog.drop("plain"), Keyspace.Family.TABLE))
        .containsExactly(
            "acme catalog: Table plain is not what ledger entry 5 records: it should be dropped.");
  }

  /** Leaves table plain at version 2, and returns a schema that is stale for it. */
  private TableSchema staleSchema() {
    catalog.ensure(schema("plain", "id text key", "n int32").toBuilder().version(2).build());
    return schema("plain", "id text key");
  }

  @Test
  void aClientsSchemaThatIsMissing() {
    TableSchema stale = staleSchema();
    assertThat(afterUndoing(() -> catalog.ensure(stale), Keyspace.Family.STATED_SCHEMA))
        .containsExactly(
            "acme clients: The client's schema "
                + stale.fingerprint()
                + " of table plain is missing.");
  }

  @Test
  void aClientsSchemaThatNoEntryRecords() {
    TableSchema stale = staleSchema();
    assertThat(
            afterUndoing(() -> catalog.ensure(stale), Keyspace.Family.LEDGER, Keyspace.Family.HEAD))
        .singleElement()
        .asString()
        .endsWith("is stored, but no ledger entry records it.");
  }

  @Test
  void aClientsSchemaWithAnotherVersion() {
    TableSchema stale = staleSchema();
    catalog.ensure(stale);
    TypedKey key = Keyspace.statedSchema("plain", stale.fingerprint().toLong());
    String forged = stale.toBuilder().version(9).build().toJson();
    // A large value starts with its number of extra chunks.
    RawKeys.set(
        store,
        TenantView.keys(ACME, List.of(key)).get(0),
        Bytes.wrap(new byte[1])
            .plus(Bytes.wrap(new ByteWriter().text(forged).toChecksummedBytes())));

    assertThat(problems(store))
        .singleElement()
        .asString()
        .endsWith("is not what the ledger records.");
  }

  @Test
  void aSchemaLineThatWasPutBack() {
    varve.fleet().rollOut(schema("t", "id text key"));
    assertThat(
            afterUndoing(
                () -> varve.fleet().rollOut(schema("t", "id text key", "n int32")),
                Keyspace.Family.SCHEMA_LINE))
        .singleElement()
        .asString()
        .endsWith("The fleet's schemas of table t lack the one that was rolled out last.");
  }

  @Test
  void aSchemaLineThatNoEntryRecords() {
    Map<Key, Bytes> earlier = RawKeys.of(store, ACME);
    varve.fleet().rollOut(schema("t", "id text key"));
    Key key = TenantView.keys(Partition.SYSTEM, List.of(Keyspace.schemaLine("t"))).get(0);
    Bytes line = RawKeys.of(store, ACME).get(key);
    RawKeys.rollBack(store, ACME, earlier, Keyspace.Family.values());
    RawKeys.set(store, key, line);

    assertThat(problems(store))
        .anyMatch(
            problem ->
                problem.endsWith("counts as rolled out, but no admin ledger entry records that."));
  }

  @Test
  void aSettingThatWasPutBack() {
    assertThat(
            afterUndoing(
                () -> varve.tenants().set("acme", Map.of("max_tables", "9")),
                Keyspace.Family.SETTINGS))
        .containsExactly(
            "acme settings: The setting max_tables is unset, but ledger entry 5 made it 9.");
  }

  @Test
  void aDistrustedKeyThatIsBack() {
    String key = RandomTenantChanges.publicKey(1);
    acme.rules().trust(key);
    assertThat(afterUndoing(() -> acme.rules().distrust(key), Keyspace.Family.RULE_KEY))
        .singleElement()
        .asString()
        .endsWith("is trusted, but ledger entry 6 distrusted it.");
  }

  @Test
  void anOldRuleSetIsFoundAndSoAreItsVerdictsAfterItIsReplacedAgain() {
    acme.rules().load(RandomTenantChanges.rules(1), true);
    assertThat(
            afterUndoing(
                () -> acme.rules().load(RandomTenantChanges.rules(9), true),
                Keyspace.Family.ACTIVE_RULES))
        .containsExactly("acme rules: The active rule set is not what ledger entry 6 loaded.");
    long seq =
        acme.telemetry().ingest(TelemetryRecord.of("r", time.now(), "s", Map.of("v", 4))).seq();
    acme.rules().load(RandomTenantChanges.rules(9), true);
    assertThat(problems(store)).singleElement().asString().contains("Entry 7", "another rule set");
    assertThat(acme.telemetry().replay(ReplayOptions.range(seq, seq)).diverged()).isOne();
  }

  @Test
  void rowsWhoseEntriesExpiredAreCountedAndLaterOnesAreStillChecked() {
    varve.tenants().set("acme", Map.of("retention_class", "transient"));
    time.advance(Duration.ofDays(8));
    plain.put(row("id", "ann", "n", 1));
    acme.ledger().expire();
    assertThat(cleanCounts())
        .containsEntry("uncovered_rows", 5L)
        .containsEntry("uncovered_generations", 2L);
    assertThat(afterUndoing(() -> plain.put(row("id", "ann", "n", 2)), Keyspace.Family.ROW))
        .hasSize(1);
  }

  @Test
  void everyTypeOfKeyAndValueIsCoveredThroughSchemaChangesAndAPrune() {
    Map<String, Object> values = new TreeMap<>();
    values.putAll(
        Map.of(
            "bool",
            true,
            "int32",
            -7,
            "int64",
            Long.MIN_VALUE,
            "uint64",
            "18446744073709551615",
            "float64",
            1e-7,
            "decimal(9,3)",
            "1.5"));
    values.putAll(
        Map.of(
            "text",
            "\u0000\u001f\u00e9",
            "bytes",
            new byte[] {0, -1},
            "timestamp",
            "2026-01-31T12:00:00.000001Z",
            "date",
            "0001-01-01",
            "uuid",
            new UUID(1, -1)));
    int next = 0;
    for (Map.Entry<String, Object> each : values.entrySet()) {
      String table = "t" + next++;
      String key = "id " + each.getKey() + " key";
      catalog.ensure(schema(table, key, "a " + each.getKey(), "doc json"));
      acme.table(table)
          .put(
              row(
                  "id",
                  each.getValue(),
                  "a",
                  each.getValue(),
                  "doc",
                  Json.parse("{\"b\":1.50,\"a\":[1e3,null]}")));
      catalog.ensure(schema(table, key, "b " + each.getKey() + " <a", "c text =new"), BREAKING);
      catalog.prune(table, Prune.keepLast(1));
    }
    catalog.importPast("keyless", List.of(PastStep.found(schema("keyless", "a text"))));
    acme.table("keyless").put(row(TableSchema.ROW_ID, 1, "a", "x"));
    assertThat(cleanCounts()).containsEntry("rows", 17L).doesNotContainKey("uncovered_rows");
  }

  @ParameterizedTest
  @CsvSource({
    "false,KEYS",
    "true,KEYS",
    "false,PRIVATE",
    "true,PRIVATE",
    "false,VERSIONS",
    "true,VERSIONS"
  })
  void changesOfEveryKindDuringTheCheckCauseNoFalseAlarm(boolean expiring, AuditLevel level) {
    RandomTenantChanges changes = new RandomTenantChanges(varve, time, 7, expiring, level);
    Store busy = new InterceptedStore(store).beforeEachCall(changes::makeOne);
    for (int round = 0; round < 12; round++) {
      assertThat(admin(busy).only("acme").check(finding -> assertThat(finding.problem()).isNull()))
          .containsKey("rows");
      assertThat(problems(store)).isEmpty();
    }
  }

  @Test
  void aWriterOfOtherRowsHidesNoDamage() {
    plain.put(row("id", "ann", "n", 1));
    List<String> quiet =
        afterUndoing(() -> plain.put(row("id", "ann", "n", 2)), Keyspace.Family.ROW);
    Store busy = new InterceptedStore(store).beforeEachCall(() -> plain.put(row("id", "bob")));
    assertThat(problems(busy)).hasSize(1).isEqualTo(quiet);
  }

  @Test
  void onlyACheckpointFindsAStoreThatWentBackAsAWhole() {
    Map<Key, Bytes> earlier = RawKeys.of(store, ACME);
    plain.put(row("id", "ann"));
    Checkpoint checkpoint = acme.ledger().checkpoint();
    List<LedgerKey> keys = acme.ledger().keys();
    assertThat(problems(checkpoint, keys)).isEmpty();
    assertThat(problems(checkpoint, List.of()))
        .singleElement()
        .asString()
        .contains("no good signature");
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> admin(store).only("other").check(List.of(checkpoint), keys, finding -> {}));
    RawKeys.rollBack(
        store,
        ACME,
        earlier,
        Keyspace.Family.ROW,
        Keyspace.Family.LEDGER,
        Keyspace.Family.HEAD,
        Keyspace.Family.ADMIN_QUEUE);
    assertThat(problems(store)).isEmpty();
    assertThat(problems(checkpoint, keys))
        .singleElement()
        .asString()
        .contains("entry 5 is missing");
    varve.tenants().delete("acme");
    assertThat(problems(checkpoint, keys)).singleElement().asString().contains("the store lacks");
  }

  private List<String> problems(Checkpoint checkpoint, List<LedgerKey> keys) {
    List<String> found = new ArrayList<>();
    admin(store).check(List.of(checkpoint), keys, finding -> found.add(finding.problem()));
    return found;
  }
}
