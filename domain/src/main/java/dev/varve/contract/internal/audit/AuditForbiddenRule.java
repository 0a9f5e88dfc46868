package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import java.util.ArrayList;
import java.util.List;

/**
 * Lint rule {@code audit-forbidden}: an audit table must have no {@code source_ip} column and no
 * auto-increment column.
 */
public final class AuditForbiddenRule extends TableRule {
  public AuditForbiddenRule() {
    super(
        "audit-forbidden",
        RuleGroup.AUDIT,
        LintSeverity.ERROR,
        "An audit row is kept long and never edited, so it must hold no plain address, and no counter that shows other tenants' activity.",
        "Store a keyed hash of the address, and let audit_id identify the row.");
  }

  @Override
  public List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    List<TableViolation> faults = new ArrayList<>();
    for (TracedColumn column :
        edit.table().isAudit() ? edit.table().columns() : List.<TracedColumn>of()) {
      if (column.snakeName().equals("source_ip")) {
        faults.add(
            TableViolation.of(
                column,
                "Column " + column + " keeps a plain IP address.",
                "Store a keyed hash of it, as source_ip_hash."));
      } else if (column.facts().autoIncrement()) {
        faults.add(
            TableViolation.of(
                column,
                "Column " + column + " counts the rows of all tenants.",
                "Remove the counter, and let audit_id, a ULID, identify the row."));
      }
    }
    return faults;
  }
}
