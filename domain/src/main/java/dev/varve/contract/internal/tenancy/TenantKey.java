package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Table;
import dev.varve.ports.internal.sql.SqlColumn;
import java.util.List;
import java.util.stream.Collectors;

/** Lint rule {@code tenant-key}: a table's primary key must start with the tenant column. */
public final class TenantKey extends TableRule {
  public TenantKey() {
    super(
        "tenant-key",
        Group.TENANCY,
        Severity.ERROR,
        "A key without the tenant finds another tenant's row, and makes their ids collide.",
        "Put the tenant column first in the primary key.");
  }

  /** SQLite's AUTOINCREMENT must be the whole key. */
  private static boolean hasAllowedCounter(Table table, Contract contract) {
    return contract.isInternal(table)
        && table.facts().columns().stream().anyMatch(SqlColumn::autoIncrement);
  }

  @Override
  public List<Fault> check(Edit edit, Contract contract) {
    Table table = edit.table();
    List<String> key = table.facts().primaryKey();
    Column tenant = contract.tenantOf(table).orElse(null);
    if (tenant == null
        || table.isAudit()
        || table.facts().virtual()
        || hasAllowedCounter(table, contract)
        || TenantNullable.declaredTransitional(tenant).isPresent()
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
        new Fault(
            Part.PRIMARY_KEY,
            List.of(),
            message,
            "Use PRIMARY KEY (" + tenant.name() + rest + ")."));
  }
}
