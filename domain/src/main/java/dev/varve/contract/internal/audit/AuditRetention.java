package dev.varve.contract.internal.audit;

import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Table;
import java.util.List;

/**
 * Lint rule {@code audit-retention}: the file that creates an audit table must declare exactly one
 * retention class.
 */
public final class AuditRetention extends TableRule {
  public AuditRetention() {
    super(
        "audit-retention",
        Group.AUDIT,
        Severity.ERROR,
        "An audit table with no stated lifetime is kept for ever, or cut short by guesswork.",
        "Start the file with -- Retention: and one of forensic_long (365 days), forensic_short (90), operational (30) or transient (7).");
  }

  @Override
  public List<Fault> check(Edit edit, Contract contract) {
    Table table = edit.table();
    if (!table.isAudit()) {
      return List.of();
    }
    List<String> classes = Retention.of(table).stream().map(Retention::id).toList();
    String declared =
        classes.isEmpty()
            ? "no retention class"
            : "more than one retention class (" + String.join(", ", classes) + ")";
    return classes.size() == 1
        ? List.of()
        : List.of(
            new Fault(
                Part.TABLE,
                List.of(),
                "The leading comment declares "
                    + declared
                    + " for audit table "
                    + table.name()
                    + ".",
                fix()));
  }
}
