package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import java.util.List;

/**
 * A lint rule about a table's state after a migration. Its violations stay open until a later
 * migration fixes them.
 */
public abstract class TableRule extends LintRule {
  protected TableRule(
      String id, RuleGroup group, LintSeverity severity, String reason, String fix) {
    super(id, group, severity, reason, fix);
  }

  /** The violations in a table that a migration has just changed or written to. */
  public abstract List<TableViolation> check(TableEdit edit, ContractSettings contract);
}
