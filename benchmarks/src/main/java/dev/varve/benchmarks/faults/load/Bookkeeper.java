package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.ledger.EventType;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.util.List;

/**
 * Each step is a transaction over two tables: a new line in a journal, and the count of lines. It
 * has no condition, so nothing but its idempotency key keeps it from being applied twice.
 */
final class Bookkeeper extends Client {
  private final String name;
  private volatile boolean mayHaveWritten;

  Bookkeeper(String name) {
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
    return Workload.MARKER + id(step).repeat(20);
  }

  @Override
  void send(Traffic traffic, int step) throws Traffic.Interrupted {
    String body =
        """
        {"writes": [{"table": "journal", "put": {"id": "%s", "keeper": "%s", "note": "%s"}},
                    {"table": "totals", "put": {"id": "%s", "lines": %s}}]}
        """
            .formatted(id(step), name, note(step), name, step + 1);
    try {
      traffic.send(Work.WRITE, "POST /v1/transactions", body, id(step));
      mayHaveWritten = false;
    } catch (Traffic.Interrupted e) {
      if (!e.refused) {
        mayHaveWritten = true;
      }
      throw e;
    }
  }

  @Override
  void audit(Tenant tenant, Entries ledger) {
    List<Row> lines =
        tenant.table("journal").query(Query.where(Filter.eq("keeper", name))).toList();
    int count = lines.size();
    requireSteps(count, "lines of " + name);
    Checks.require(
        mayHaveWritten || count == acknowledged(),
        "a write that was refused as unavailable is not there");
    Checks.equal(
        numbered(count, this::note), column(lines.stream(), "note"), "the lines of " + name);
    Checks.equal(
        count,
        tenant.table("totals").get(name).map(row -> row.get("lines", Integer.class)).orElse(0),
        "the total of " + name);
    Checks.equal(
        numbered(count, this::id),
        ledger.values(EventType.ROWS_WRITTEN, "tables", "put", "key").stream()
            .filter(key -> key.startsWith(name + "/"))
            .toList(),
        "the ledger's entries for " + name);
  }
}
