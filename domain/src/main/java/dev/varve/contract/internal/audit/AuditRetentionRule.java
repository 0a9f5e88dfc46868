package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.tenancy.internal.RetentionClass;
import java.util.List;

/**
 * Lint rule {@code audit-retention}: the file that creates an audit table must declare exactly one
 * retention class.
 */
public final class AuditRetentionRule extends TableRule {
  public AuditRetentionRule() {
    super(
        "audit-retention",
        RuleGroup.AUDIT,
        LintSeverity.ERROR,
        "An audit table with no stated lifetime is kept for ever, or cut short by guesswork.",
        "Start the file with -- Retention: and one of forensic_long (365 days), forensic_short (90), operational (30) or transient (7).");
  }

  @Override
  public List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    TracedTable table = edit.table();
    if (!table.isAudit()) {
      return List.of();
    }
    List<String> classes =
        RetentionComments.of(table).stream().map(RetentionClass::toString).toList();
    String declared =
        classes.isEmpty()
            ? "no retention class"
            : "more than one retention class (" + String.join(", ", classes) + ")";
    return classes.size() == 1
        ? List.of()
        : List.of(
            new TableViolation(
                TablePart.TABLE,
                List.of(),
                "The leading comment declares "
                    + declared
                    + " for audit table "
                    + table.name()
                    + ".",
                fix()));
  }
}
