package dev.varve.conformance.internal.product;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.RolloutOptions;
import dev.varve.conformance.internal.product.BatchCalls.BatchStep;
import dev.varve.conformance.internal.product.ScriptSchemas.Variant;
import dev.varve.conformance.internal.product.TransactionCalls.Ending;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.store.StoreLimits;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch.Step.Kind;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Fixed scripts of API calls, for large rows, backfills, conditional writes, transactions, quotas
 * and fleet changes.
 */
public final class FixedScripts {
  private static final TenantTable THINGS = TenantTable.THINGS;

  /** More than one batch of a backfill, and more than one page. */
  private static final int MANY = 1_100;

  private FixedScripts() {}

  /** Rows too large for one stored value, each written over the one before. */
  public static FixedScript largeRows() {
    FixedScript script = new FixedScript();
    for (int size : List.of(StoreLimits.VALUE_BYTES + 1, VarveLimits.ROW_BYTES - 64, 250_000, 1)) {
      byte[] bytes = EdgeCaseValues.noise(size);
      script
          .then(RecordCalls.put(THINGS, List.of(Row.of("id", "large").with("a_bytes", bytes))))
          .then(
              RecordCalls.get(THINGS, List.of("large")), "a_bytes=" + CallOutcomes.describe(bytes))
          .then(RecordCalls.list(THINGS, 0), "a_bytes=" + CallOutcomes.describe(bytes));
    }
    return script;
  }

  /**
   * A unique index's backfill finds a duplicate in its last batch and rolls back, and succeeds once
   * the duplicate is deleted.
   */
  public static FixedScript backfill() {
    List<Row> rows = IntStream.range(0, MANY).mapToObj(n -> thing("r" + n, "text " + n)).toList();
    return new FixedScript()
        .then(ApiCall.doing("put many", varve -> THINGS.rows(varve).putAll(rows)))
        .then(RecordCalls.put(THINGS, List.of(thing("twin", "text 0"))))
        .then(
            CatalogCalls.ensure(THINGS, Variant.UNIQUE_INDEX_ADDED, true, false),
            "error incompatible_schema")
        .then(
            CatalogCalls.history(THINGS, 0, false, 0), "generation=3", "rollbackOf=OptionalLong[1]")
        .then(RecordCalls.delete(THINGS, List.of("twin")), "true")
        .then(
            CatalogCalls.begin(THINGS, Variant.UNIQUE_INDEX_ADDED),
            "backfilledRows=OptionalLong[0]")
        .then(RecordCalls.put(THINGS, List.of(thing("meanwhile", "new"))))
        .then(RecordCalls.put(THINGS, List.of(thing("twin", "new"))), "error already_exists")
        .then(
            CatalogCalls.ensure(THINGS, Variant.UNIQUE_INDEX_ADDED, true, false),
            "backfilledRows=OptionalLong.empty")
        .then(RecordCalls.put(THINGS, List.of(thing("twin", "text 999"))), "error already_exists")
        .then(
            QueryCalls.query(
                THINGS,
                Query.where(Filter.prefix("a_text", "text 10")).orderByDescending("a_text")),
            "by_text",
            "rowsReturned=111",
            "text 1099",
            "\"text 10\"")
        .then(CatalogCalls.drop(THINGS));
  }

  /**
   * Conditional writes, an idempotency key that expires after a day, and a client pinned to an
   * older schema.
   */
  public static FixedScript conditionsKeysAndPins() {
    Row first = thing("x", "first");
    Row second = thing("x", "second");
    return new FixedScript()
        .then(BatchCalls.write(steps(Kind.REQUIRE_PRESENT, first)), "error conflict")
        .then(
            BatchCalls.writeTwice("k", steps(Kind.REQUIRE_ABSENT, first)),
            "seq=OptionalLong[4]",
            "seq=OptionalLong[4]")
        .then(
            BatchCalls.writeTwice("k", steps(Kind.REQUIRE_ETAG, second)), "error invalid_argument")
        .then(ApiCall.pause(Duration.ofHours(25)))
        .then(BatchCalls.writeTwice("k", steps(Kind.REQUIRE_ETAG, second)), "written=1")
        .then(CatalogCalls.ensure(THINGS, Variant.COLUMN_RENAMED, true, false))
        .then(BatchCalls.pinnedPut(THINGS, Variant.FIRST, first.with("spare", "kept")))
        .then(RecordCalls.get(THINGS, List.of("x")), "extra=\"kept\"")
        .then(BatchCalls.pinnedList(THINGS, Variant.FIRST), "spare=\"kept\"")
        .then(CatalogCalls.ensure(THINGS, Variant.COLUMN_DROPPED, true, false))
        .then(BatchCalls.pinnedList(THINGS, Variant.FIRST), "error incompatible_schema");
  }

  /**
   * Another client's write inside a range that a transaction has read causes a conflict, and a
   * write outside it does not.
   */
  public static FixedScript transactions() {
    Query range = Query.where(Filter.prefix("id", "in"));
    Row own = thing("in own", "own");
    return new FixedScript()
        .then(
            TransactionCalls.withConcurrentWrite(THINGS, range, own, List.of(), Ending.ROLLBACK),
            "in own")
        .then(
            TransactionCalls.withConcurrentWrite(
                THINGS, range, own, List.of(thing("in", "phantom")), Ending.COMMIT),
            "error conflict")
        .then(RecordCalls.get(THINGS, List.of("in own")), "empty")
        .then(
            TransactionCalls.withConcurrentWrite(
                THINGS, range, own, List.of(thing("out", "other")), Ending.COMMIT),
            "phantom",
            "in own",
            "written=1")
        .then(
            TransactionCalls.retried(THINGS, List.of("in"), own, List.of(thing("in", "changed"))),
            "phantom",
            "changed")
        .then(RecordCalls.get(THINGS, List.of("in")), "empty");
  }

  /** A tenant reaches its quotas, and frees space by deleting a row. */
  public static FixedScript quotas() {
    Map<String, String> full = Map.of("max_stored_bytes", "0", "max_tables", "1");
    return new FixedScript()
        .then(RecordCalls.put(THINGS, List.of(thing("x", "first"))))
        .then(
            ApiCall.of("set quotas", varve -> varve.tenants().set(THINGS.tenant(), full)), "rows=1")
        .then(RecordCalls.put(THINGS, List.of(thing("y", "second"))), "error exhausted")
        .then(
            CatalogCalls.ensure(
                new TenantTable(THINGS.tenant(), "further"), Variant.FIRST, false, false),
            "error exhausted")
        .then(RecordCalls.delete(THINGS, List.of("x")), "true")
        .then(
            ApiCall.of("describe", varve -> varve.tenants().describe(THINGS.tenant())),
            "storedBytes=0")
        .then(
            ApiCall.of("operators' ledger", varve -> varve.adminLedger().entries(1, 99)),
            "max_stored_bytes");
  }

  /** One tenant's rows stand in the way of a change that the others take. */
  public static FixedScript fleet() {
    return new FixedScript()
        .then(RecordCalls.put(THINGS, List.of(thing("x", "same"), thing("y", "same"))))
        .then(
            FleetCalls.ensure(ScriptSchemas.THINGS, Variant.UNIQUE_INDEX_ADDED),
            "error incompatible_schema",
            "CHANGED",
            "CREATED")
        .then(FleetCalls.survey(ScriptSchemas.THINGS), "tenants=1")
        .then(RecordCalls.delete(THINGS, List.of("y")), "true")
        .then(
            FleetCalls.ensure(ScriptSchemas.THINGS, Variant.UNIQUE_INDEX_ADDED),
            "=CHANGED",
            "UNCHANGED")
        .then(FleetCalls.survey(ScriptSchemas.THINGS), "tenants=4");
  }

  /** A stored rollout stops at a failure, is paused and resumed, and serves new tenants. */
  public static FixedScript rollout() {
    String table = ScriptSchemas.THINGS;
    RolloutOptions options =
        RolloutOptions.defaults()
            .ensuring(EnsureOptions.defaults().allowBreaking(true))
            .maxFailures(1)
            .newTenants(true);
    return new FixedScript()
        .then(RecordCalls.put(THINGS, List.of(thing("x", "same"), thing("y", "same"))))
        .then(
            FleetCalls.startRollout(table, Variant.UNIQUE_INDEX_ADDED, options),
            "rows_do_not_fit",
            "STOPPED")
        .then(ApiCall.of("pause rollout", varve -> varve.fleet().pauseRollout(table)), "PAUSED")
        .then(ApiCall.of("sign up", varve -> varve.tenants().create("late")), "tables=1")
        .then(RecordCalls.delete(THINGS, List.of("y")), "true")
        .then(FleetCalls.resumeRollout(table), "failures=[]", "FINISHED")
        .then(FleetCalls.survey(table), "tenants=5")
        .then(
            ApiCall.of("remove", varve -> varve.fleet().removeFromNewTenants(table)),
            "newTenants=false");
  }

  private static List<BatchStep> steps(Kind condition, Row row) {
    return List.of(new BatchStep(condition, THINGS, row), new BatchStep(Kind.PUT, THINGS, row));
  }

  private static Row thing(String id, String text) {
    return Row.of("id", id).with("a_text", text);
  }
}
