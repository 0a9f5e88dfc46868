package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.catalog.HistoryEntry;
import dev.varve.ledger.EventType;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A workload client whose every step adds a column and replaces two indexes, on a table that takes
 * several batches to backfill.
 */
final class SchemaChangeClient extends WorkloadClient {
  private static final int ROWS = 520;

  static void prepare(Tenant tenant) {
    tenant.catalog().ensure(TableSchema.parse(schema(0)));
    tenant
        .table("parts")
        .putAll(
            IntStream.range(0, ROWS)
                .mapToObj(i -> Row.of("id", i).with("bin", i % 2).with("c0", 0))
                .toList());
  }

  private static String schema(int changes) {
    return """
        {"name": "parts", "primary_key": ["id"],
         "columns": [{"name": "id", "type": "int32"}, {"name": "bin", "type": "int32"}, %s],
         "indexes": [{"name": "a%2$s", "columns": ["bin", "c%2$s"]}, {"name": "b%2$s", "columns": ["c%2$s", "id"], "unique": true}]}
        """
        .formatted(
            String.join(
                ",",
                numbered(
                    changes + 1,
                    i ->
                        "{\"name\": \"c%1$s\", \"type\": \"int32\", \"default\": %1$s}"
                            .formatted(i))),
            changes);
  }

  @Override
  boolean hasMore() {
    return acknowledged() < 900;
  }

  @Override
  void send(RequestTracker tracker, int step) throws RequestTracker.UnacknowledgedException {
    tracker.send(
        RequestKind.SCHEMA_CHANGE, "PUT /v1/tables/parts", schema(step + 1), "parts/" + step);
  }

  @Override
  void audit(Tenant tenant, LoadedLedger ledger) {
    List<String> history =
        tenant.catalog().history("parts").stream().map(HistoryEntry::hash).toList();
    int changes = history.size() - 1;
    requireSteps(changes, "schema changes");
    ResultChecks.equal(
        numbered(changes + 1, i -> TableSchema.parse(schema(i)).hash()), history, "the history");
    ResultChecks.equal(
        changes,
        Collections.frequency(ledger.values(EventType.TABLE_CHANGED, "table"), "parts"),
        "the ledger's schema changes");
    ResultChecks.require(
        isInDoubt() || tenant.catalog().describe("parts").backfilledRows().isEmpty(),
        "an acknowledged change has its indexes");
    ResultChecks.equal(
        Collections.nCopies(ROWS / 2, String.valueOf(changes)),
        column(tenant.table("parts").query(Query.where(Filter.eq("bin", 1))), "c" + changes),
        "the newest column of the rows in one bin");
  }
}
