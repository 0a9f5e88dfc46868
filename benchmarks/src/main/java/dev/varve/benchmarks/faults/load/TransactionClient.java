package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.ledger.EventType;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.util.List;

/**
 * A workload client whose every step is a transaction over two tables: a new line in a journal, and
 * the count of lines. It has no condition, so nothing but its idempotency key keeps it from being
 * applied twice.
 */
final class TransactionClient extends WorkloadClient {
  private final String name;
  private volatile boolean mayHaveWritten;

  TransactionClient(String name) {
    this.name = name;
  }

  static void prepare(Tenant tenant) {
    tenant
        .catalog()
        .ensure(
            TableSchema.parse(
                """
        {"name": "journal", "primary_key": ["id"], "indexes": [{"name": "by_keeper", "columns": ["keeper"]}],
         "columns": [{"name": "id", "type": "text"}, {"name": "keeper", "type": "text"}, {"name": "note", "type": "text"}]}
        """));
    tenant
        .catalog()
        .ensure(
            TableSchema.parse(
                """
        {"name": "totals", "primary_key": ["id"], "columns": [{"name": "id", "type": "text"}, {"name": "lines", "type": "int32"}]}
        """));
  }

  private String id(int step) {
    return name + "/" + (1_000_000 + step);
  }

  private String note(int step) {
    return FaultWorkload.MARKER + id(step).repeat(20);
  }

  @Override
  void send(RequestTracker tracker, int step) throws RequestTracker.UnacknowledgedException {
    String body =
        """
        {"writes": [{"table": "journal", "put": {"id": "%s", "keeper": "%s", "note": "%s"}},
                    {"table": "totals", "put": {"id": "%s", "lines": %s}}]}
        """
            .formatted(id(step), name, note(step), name, step + 1);
    try {
      tracker.send(RequestKind.WRITE, "POST /v1/transactions", body, id(step));
      mayHaveWritten = false;
    } catch (RequestTracker.UnacknowledgedException e) {
      if (!e.refused) {
        mayHaveWritten = true;
      }
      throw e;
    }
  }

  @Override
  void audit(Tenant tenant, LoadedLedger ledger) {
    List<Row> lines =
        tenant.table("journal").query(Query.where(Filter.eq("keeper", name))).toList();
    int count = lines.size();
    requireSteps(count, "lines of " + name);
    ResultChecks.require(
        mayHaveWritten || count == acknowledged(),
        "a write that was refused as unavailable is not there");
    ResultChecks.equal(
        numbered(count, this::note), column(lines.stream(), "note"), "the lines of " + name);
    ResultChecks.equal(
        count,
        tenant.table("totals").get(name).map(row -> row.get("lines", Integer.class)).orElse(0),
        "the total of " + name);
    ResultChecks.equal(
        numbered(count, this::id),
        ledger.values(EventType.ROWS_WRITTEN, "tables", "put", "key").stream()
            .filter(key -> key.startsWith(name + "/"))
            .toList(),
        "the ledger's entries for " + name);
  }
}
