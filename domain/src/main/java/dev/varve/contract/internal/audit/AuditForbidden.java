package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Edit;
import java.util.ArrayList;
import java.util.List;

/**
 * Lint rule {@code audit-forbidden}: an audit table must have no {@code source_ip} column and no
 * auto-increment column.
 */
public final class AuditForbidden extends TableRule {
  public AuditForbidden() {
    super(
        "audit-forbidden",
        Group.AUDIT,
        Severity.ERROR,
        "An audit row is kept long and never edited, so it must hold no plain address, and no counter that shows other tenants' activity.",
        "Store a keyed hash of the address, and let audit_id identify the row.");
  }

  @Override
  public List<Fault> check(Edit edit, Contract contract) {
    List<Fault> faults = new ArrayList<>();
    for (Column column : edit.table().isAudit() ? edit.table().columns() : List.<Column>of()) {
      if (column.snakeName().equals("source_ip")) {
        faults.add(
            Fault.of(
                column,
                "Column " + column + " keeps a plain IP address.",
                "Store a keyed hash of it, as source_ip_hash."));
      } else if (column.facts().autoIncrement()) {
        faults.add(
            Fault.of(
                column,
                "Column " + column + " counts the rows of all tenants.",
                "Remove the counter, and let audit_id, a ULID, identify the row."));
      }
    }
    return faults;
  }
}
