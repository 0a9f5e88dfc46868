package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.IsolationRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.ports.spi.sql.SqlRowSecurity;
import java.util.List;

/**
 * Lint rule {@code rls-not-forced}: warns when a tenant table's policies do not apply to its owner.
 */
public final class RlsNotForcedRule extends IsolationRule {
  public RlsNotForcedRule() {
    super(
        "rls-not-forced",
        LintSeverity.WARNING,
        "Policies do not apply to a table's owner, and applications often connect as the owner.",
        "Add FORCE ROW LEVEL SECURITY. If the application never connects as the owner, disable this rule.");
  }

  @Override
  public List<TableViolation> check(
      TracedTable table, MigratedDatabase database, ContractSettings contract) {
    SqlRowSecurity security = table.facts().rowSecurity();
    if (!security.enabled() || security.forced() || contract.tenantOf(table).isEmpty()) {
      return List.of();
    }
    String message =
        "Row-level security on "
            + table.name()
            + " is not forced, so the table's owner sees every tenant's rows.";
    return List.of(new TableViolation(TablePart.ROW_SECURITY, List.of(), message, fix()));
  }
}
