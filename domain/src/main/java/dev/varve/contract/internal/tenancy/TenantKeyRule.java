package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.List;
import java.util.stream.Collectors;

/** Lint rule {@code tenant-key}: a table's primary key must start with the tenant column. */
public final class TenantKeyRule extends TableRule {
  public TenantKeyRule() {
    super(
        "tenant-key",
        RuleGroup.TENANCY,
        LintSeverity.ERROR,
        "A key without the tenant finds another tenant's row, and makes their ids collide.",
        "Put the tenant column first in the primary key.");
  }

  /** SQLite's AUTOINCREMENT must be the whole key. */
  private static boolean hasAllowedCounter(TracedTable table, ContractSettings contract) {
    return contract.isInternal(table)
        && table.facts().columns().stream().anyMatch(SqlColumn::autoIncrement);
  }

  @Override
  public boolean isConvention() {
    return true;
  }

  @Override
  public List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    TracedTable table = edit.table();
    List<String> key = table.facts().primaryKey();
    TracedColumn tenant = contract.tenantOf(table).orElse(null);
    if (tenant == null
        || RowSecurityUse.isOn(table)
        || table.isAudit()
        || table.facts().virtual()
        || hasAllowedCounter(table, contract)
        || TenantNullableRule.declaredTransitional(tenant).isPresent()
        || (!key.isEmpty() && key.get(0).equals(tenant.name()))) {
      return List.of();
    }
    String message =
        key.isEmpty()
            ? "Table " + table.name() + " has no primary key for " + tenant.name() + " to lead."
            : "The primary key of "
                + table.name()
                + " starts with "
                + key.get(0)
                + ", not "
                + tenant.name()
                + ".";
    String rest =
        key.isEmpty()
            ? ", ..."
            : key.stream()
                .filter(c -> !c.equals(tenant.name()))
                .map(c -> ", " + c)
                .collect(Collectors.joining());
    return List.of(
        new TableViolation(
            TablePart.PRIMARY_KEY,
            List.of(),
            message,
            "Use PRIMARY KEY (" + tenant.name() + rest + ")."));
  }
}
