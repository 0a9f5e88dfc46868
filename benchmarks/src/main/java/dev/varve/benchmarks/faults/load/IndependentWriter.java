package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.ledger.EventType;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.schema.TableSchema;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A workload client whose every step writes a row that needs no earlier row, so the client can
 * continue after a failover has lost steps.
 */
final class IndependentWriter extends WorkloadClient {
  private final String name;
  private final BitSet mayBeLost = new BitSet();
  private int missing;

  IndependentWriter(String name) {
    this.name = name;
  }

  static void prepare(Tenant tenant) {
    tenant
        .catalog()
        .ensure(
            TableSchema.parse(
                """
        {"name": "notes", "primary_key": ["id"], "indexes": [{"name": "by_writer", "columns": ["writer"]}],
         "columns": [{"name": "id", "type": "text"}, {"name": "writer", "type": "text"}]}
        """));
  }

  private String id(int step) {
    return name + "/" + (1_000_000 + step);
  }

  @Override
  void send(RequestTracker tracker, int step) throws RequestTracker.UnacknowledgedException {
    String body =
        "{\"writes\": [{\"table\": \"notes\", \"put\": {\"id\": \"%s\", \"writer\": \"%s\"}}]}"
            .formatted(id(step), name);
    tracker.send(RequestKind.WRITE, "POST /v1/transactions", body, id(step));
  }

  /** Keeps going, so it may be called while the client runs. */
  @Override
  void acceptLoss() {
    mayBeLost.set(replicated(), begun());
  }

  /** As counted by the latest audit. */
  @Override
  int lost() {
    return missing;
  }

  @Override
  void audit(Tenant tenant, LoadedLedger ledger) {
    List<String> rows =
        column(tenant.table("notes").query(Query.where(Filter.eq("writer", name))), "id");
    Set<String> unexplained = new HashSet<>(rows);
    missing = 0;
    for (int step = 0; step < begun(); step++) {
      if (!unexplained.remove(id(step)) && step < acknowledged()) {
        ResultChecks.require(
            mayBeLost.get(step), "only writes that the standby lacked are lost: " + id(step));
        missing++;
      }
    }
    ResultChecks.equal(Set.of(), unexplained, "rows that were never sent");
    ResultChecks.equal(
        rows,
        ledger.values(EventType.ROWS_WRITTEN, "tables", "put", "key").stream()
            .filter(key -> key.startsWith(name + "/"))
            .toList(),
        "the ledger's entries for " + name);
  }
}
