package dev.varve.conformance.internal.simulation;

import static dev.varve.conformance.internal.simulation.SimulatedCall.repeatable;

import dev.varve.StoreAdmin;
import dev.varve.Tenant;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.Prune;
import dev.varve.catalog.RolloutOptions;
import dev.varve.conformance.internal.simulation.SimulatedCall.Kind;
import dev.varve.encoding.Json;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.Time;
import dev.varve.ports.store.Store;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.rollout.Discard;
import dev.varve.rollout.Event;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.TelemetryRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Generates the random API calls of the simulated clients. */
final class RandomCalls {
  /** Nothing is ever done to these tenants that may make a call fail. */
  static final List<String> HEALTHY = List.of("healthy1", "healthy2");

  /** These are deleted, restored and moved. */
  static final List<String> DELETED = List.of("deleted1", "deleted2");

  /** These are locked, and given quotas and retention. */
  static final List<String> TROUBLED = List.of("deleted1", "deleted2", "limited");

  static final String COUNTERS = "counters";
  static final String ROLLED_OUT = "rolled_out";
  private static final String NOTES = "notes";
  private static final EnsureOptions BREAKING = EnsureOptions.defaults().allowBreaking(true);
  private static final String RULES =
      """
      {"metadata": {"version": "v%1$d"}, "tag_registry": {"s": "r"},
       "rules": [{"id": "r", "track": "symbolic",
                  "predicate": {"operator": "window_count", "seconds": %1$d, "value": 2}}]}
      """;

  private final Random random;
  private final Store store;
  private final Time time;
  private final Map<String, byte[]> backups = new HashMap<>();
  private int serial;

  RandomCalls(Random random, Store store, Time time) {
    this.random = random;
    this.store = store;
    this.time = time;
  }

  static TableSchema.Builder counters() {
    return TableSchema.builder(COUNTERS)
        .column("k", ColumnType.TEXT)
        .column("n", ColumnType.INT64)
        .primaryKey("k");
  }

  /** One call, or a few that a client makes in a row. */
  List<SimulatedCall> next(String tenant) {
    int choice = random.nextInt(100);
    if (choice < 15 && DELETED.contains(tenant)) {
      return replaceTenant(tenant);
    } else if (choice < 28 && TROUBLED.contains(tenant)) {
      return limitTenant(tenant);
    }
    return List.of(
        switch (random.nextInt(10)) {
          case 0, 1 -> catalogCall(tenant);
          case 2, 3 -> eventCall(tenant);
          case 4 -> telemetryCall(tenant);
          default -> rowCall(tenant);
        });
  }

  private SimulatedCall rowCall(String tenant) {
    String key = "k" + random.nextInt(3);
    long value = random.nextInt(4);
    if (random.nextInt(3) == 0) {
      return new SimulatedCall(
          "increment " + key,
          tenant,
          Kind.WRITE,
          varve -> varve.tenant(tenant).inTransaction(tx -> increment(tx.table(COUNTERS), key)),
          rows -> rows.merge(key, 1L, Long::sum));
    }
    // A deleted tenant forgets its idempotency keys.
    boolean keyed = random.nextBoolean() && !DELETED.contains(tenant);
    String idempotencyKey = "key" + serial++;
    return new SimulatedCall(
        "put " + key + "=" + value,
        tenant,
        keyed ? Kind.KEYED_WRITE : Kind.WRITE,
        varve ->
            (keyed ? varve.tenant(tenant).withIdempotencyKey(idempotencyKey) : varve.tenant(tenant))
                .table(COUNTERS)
                .put(Row.of("k", key).with("n", value)),
        rows -> rows.put(key, value));
  }

  private static void increment(Table<Row> counters, String key) {
    long before = counters.get(key).map(RandomCalls::count).orElse(0L);
    counters.put(Row.of("k", key).with("n", before + 1));
  }

  static long count(Row row) {
    return Long.parseLong(String.valueOf(row.get("n")));
  }

  private SimulatedCall catalogCall(String tenant) {
    TableSchema schema = random.nextBoolean() ? anyCounters() : anyNotes();
    EnsureOptions options = BREAKING.waiting(random.nextInt(4) > 0);
    List<PastStep> past =
        List.of(PastStep.migrated("1.sql", anyNotes()), PastStep.migrated("2.sql", anyNotes()));
    String key = "key" + serial++;
    return switch (random.nextInt(12)) {
      case 0 -> in(tenant, "drop", at -> at.catalog().drop(NOTES));
      case 1 -> in(tenant, "prune", at -> at.catalog().prune(COUNTERS, Prune.keepLast(1)));
      case 2 -> in(tenant, "import past", at -> at.catalog().importPast(NOTES, past));
      case 3 -> repeatable("finish backfills", "all", varve -> varve.finishBackfills());
      case 4 ->
          repeatable("roll out", "all", varve -> varve.fleet().ensurePage(schema, options, null));
      case 7, 8 -> rolloutCall();
      case 5, 6 ->
          in(
              tenant,
              "keyed ensure",
              at -> at.withIdempotencyKey(key).catalog().ensure(schema, options));
      default -> in(tenant, "ensure " + schema.name(), at -> at.catalog().ensure(schema, options));
    };
  }

  /** A rollout of a table that no other call changes, so that its result can be checked. */
  private SimulatedCall rolloutCall() {
    int version = serial++;
    TableSchema schema =
        TableSchema.builder(ROLLED_OUT)
            .version(version)
            .column("id", ColumnType.INT32)
            .column("v" + version, ColumnType.TEXT)
            .primaryKey("id")
            .build();
    RolloutOptions options = RolloutOptions.defaults().ensuring(BREAKING).waves(List.of(40, 100));
    return switch (random.nextInt(6)) {
      case 0 -> repeatable("pause rollout", "all", varve -> varve.fleet().pauseRollout(ROLLED_OUT));
      case 1, 2 ->
          repeatable("await rollout", "all", varve -> varve.fleet().awaitRollout(ROLLED_OUT));
      default ->
          repeatable(
              "roll out v" + version, "all", varve -> varve.fleet().rollOut(schema, options));
    };
  }

  /** The index needs a backfill, which often fails and rolls back if the index is unique. */
  private TableSchema anyCounters() {
    Index index = Index.of("by_n", List.of("n"));
    return switch (random.nextInt(3)) {
      case 0 -> counters().build();
      case 1 -> counters().index(index).build();
      default -> counters().index(index.unique()).build();
    };
  }

  private TableSchema anyNotes() {
    return TableSchema.builder(NOTES)
        .column("id", ColumnType.INT32)
        .column("c" + random.nextInt(3), ColumnType.TEXT)
        .primaryKey("id")
        .build();
  }

  private SimulatedCall eventCall(String tenant) {
    // More than 250 events take two commits.
    int count = random.nextInt(40) == 0 ? 260 : 1 + random.nextInt(3);
    String column = "c" + random.nextInt(3);
    List<Event> events =
        IntStream.range(0, count)
            .mapToObj(
                id -> Event.update("e" + serial++, NOTES, Row.of("id", id).with(column, "text")))
            .toList();
    return switch (random.nextInt(6)) {
      case 0 -> in(tenant, "replay events", at -> at.events().replay(null));
      case 1 -> in(tenant, "discard events", at -> at.events().discard(Discard.all()));
      default -> in(tenant, "apply " + count + " events", at -> at.events().apply(events));
    };
  }

  private SimulatedCall telemetryCall(String tenant) {
    String rules = RULES.formatted(1 + random.nextInt(2));
    TelemetryRecord reading = TelemetryRecord.of("r" + serial++, time.now(), "s", Json.parse("{}"));
    ReplayOptions recording = ReplayOptions.all().recording(true);
    return switch (random.nextInt(5)) {
      case 0 -> in(tenant, "load rules", at -> at.rules().load(rules, true));
      case 1 -> in(tenant, "replay readings", at -> at.telemetry().replay(recording, each -> {}));
      default -> in(tenant, "ingest", at -> at.telemetry().ingestAll(List.of(reading)));
    };
  }

  private List<SimulatedCall> limitTenant(String tenant) {
    if (random.nextBoolean()) {
      // From no room at all to room for a few hundred rows, or no limit.
      int bytes = random.nextInt(30_000 >> random.nextInt(9));
      String quota = random.nextInt(3) == 0 ? "1GB" : Integer.toString(1 + bytes);
      return List.of(set(tenant, Map.of("max_stored_bytes", quota)));
    }
    return List.of(
        set(tenant, Map.of("retention_class", "transient", "buffer_retention_days", "1")),
        in(tenant, "expire ledger", at -> at.ledger().expire()),
        in(tenant, "expire readings", at -> at.telemetry().expire()));
  }

  private static SimulatedCall set(String tenant, Map<String, String> settings) {
    return repeatable("set limits", tenant, varve -> varve.tenants().set(tenant, settings));
  }

  private List<SimulatedCall> replaceTenant(String tenant) {
    SimulatedCall delete = repeatable("delete", tenant, varve -> varve.tenants().delete(tenant));
    StoreAdmin admin = StoreAdmin.open(store, time).only(tenant);
    return switch (random.nextInt(5)) {
      case 0, 1 ->
          List.of(
              repeatable("back up", tenant, varve -> backUp(admin, tenant)),
              rowCall(tenant),
              delete,
              repeatable("restore", tenant, varve -> restore(admin, tenant)));
      case 2 ->
          List.of(
              repeatable(
                  "copy away",
                  tenant,
                  varve -> admin.copyTo(StoreAdmin.open(new MemoryStore(time), time), false)),
              repeatable("unfence", tenant, varve -> admin.unfence()));
      default ->
          List.of(
              delete,
              new SimulatedCall(
                  "create",
                  tenant,
                  Kind.WRITE,
                  varve -> varve.tenants().create(tenant),
                  rows -> {}),
              in(
                  tenant,
                  "ensure counters",
                  at -> at.catalog().ensure(counters().build(), BREAKING)));
    };
  }

  private void backUp(StoreAdmin admin, String tenant) {
    ByteArrayOutputStream backup = new ByteArrayOutputStream();
    admin.exportTo(backup);
    backups.put(tenant, backup.toByteArray());
  }

  private void restore(StoreAdmin admin, String tenant) {
    byte[] backup = backups.get(tenant);
    if (backup != null) {
      admin.importFrom(new ByteArrayInputStream(backup));
    }
  }

  private static SimulatedCall in(String tenant, String name, Consumer<Tenant> action) {
    return repeatable(name, tenant, varve -> action.accept(varve.tenant(tenant)));
  }
}
