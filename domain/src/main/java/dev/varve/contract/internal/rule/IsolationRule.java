package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.TracedObjects;
import dev.varve.contract.internal.trace.TracedSchema;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import java.util.List;

/**
 * A lint rule about whether a table keeps tenants apart, which also depends on other tables and on
 * views. It is checked again whenever those change. Its violations stay open until a later
 * migration fixes them.
 */
public abstract class IsolationRule extends LintRule {
  /**
   * The database as a migration leaves it.
   *
   * @param usesRowSecurity whether any table of the project has had row-level security so far
   */
  public record MigratedDatabase(
      TracedSchema schema, TracedObjects objects, boolean usesRowSecurity) {}

  protected IsolationRule(String id, LintSeverity severity, String reason, String fix) {
    super(id, RuleGroup.TENANCY, severity, reason, fix);
  }

  /** The violations of a table that is not exempt. */
  public abstract List<TableViolation> check(
      TracedTable table, MigratedDatabase database, ContractSettings contract);
}
