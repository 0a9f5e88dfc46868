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
 * Lint rule {@code rls-missing}: in a project that uses row-level security, every tenant table
 * needs it.
 */
public final class RlsMissingRule extends IsolationRule {
  public RlsMissingRule() {
    super(
        "rls-missing",
        LintSeverity.ERROR,
        "The project relies on row-level security, so every tenant can read and change a table that lacks it.",
        "Enable and force row-level security on the table, and give it a policy on the tenant column.");
  }

  @Override
  public List<TableViolation> check(
      TracedTable table, MigratedDatabase database, ContractSettings contract) {
    SqlRowSecurity security = table.facts().rowSecurity();
    boolean hasPolicies = !security.policies().isEmpty();
    if (!database.usesRowSecurity()
        || security.enabled()
        || (contract.tenantOf(table).isEmpty() && !hasPolicies)) {
      return List.of();
    }
    String message =
        "Table "
            + table.name()
            + (hasPolicies
                ? " has policies, but row-level security is not enabled, so they do nothing."
                : " has a "
                    + contract.tenantColumn()
                    + " column but no row-level security, which this project uses.");
    String fix =
        "ALTER TABLE "
            + table.facts().reference()
            + " ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY"
            + (hasPolicies ? "." : ", and create a policy on " + contract.tenantColumn() + ".");
    return List.of(new TableViolation(TablePart.ROW_SECURITY, List.of(), message, fix));
  }
}
