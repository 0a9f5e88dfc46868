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
import dev.varve.migrations.internal.SqlToken;
import java.util.List;
import java.util.Set;

/**
 * Lint rule {@code tenant-column}: a table of tenants' rows must have a NOT NULL tenant column of
 * the configured type.
 */
public final class TenantColumnRule extends TableRule {
  public TenantColumnRule() {
    super(
        "tenant-column",
        RuleGroup.TENANCY,
        LintSeverity.ERROR,
        "A row that names no tenant cannot be kept from the other tenants.",
        "Give the table a NOT NULL tenant column, or list it under exempt in varve.toml.");
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("audit-columns");
  }

  private static String lookalike(TracedTable table, String name) {
    return table.columns().stream()
        .filter(column -> column.endsWith(TracedColumn.snake(name)))
        .findFirst()
        .map(column -> ": it has " + column.name() + " instead")
        .orElse("");
  }

  @Override
  public List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    TracedTable table = edit.table();
    // A full-text table with no content is searched by a join with the table that has it.
    if (!contract.isBusiness(table) || table.contentTable().isPresent()) {
      return List.of();
    }
    String name = contract.tenantColumn();
    String wanted =
        name + (table.facts().virtual() ? " UNINDEXED" : " " + contract.tenantType() + " NOT NULL");
    TracedColumn column = table.column(name).orElse(null);
    if (column == null) {
      return List.of(
          new TableViolation(
              TablePart.TABLE,
              List.of(SqlToken.fold(name), "is missing"),
              "Table "
                  + table.name()
                  + " has no "
                  + name
                  + " column"
                  + lookalike(table, name)
                  + ".",
              "Add "
                  + wanted
                  + ". If its rows belong to no tenant, list it under exempt in varve.toml."));
    } else if (table.facts().virtual()) {
      return List.of();
    } else if (!contract.hasTenantType(column)) {
      String message =
          "Column " + column + " is " + column.type() + ", not " + contract.tenantType() + ".";
      return List.of(TableViolation.of(column, message, "Declare it " + wanted + "."));
    } else if (!column.facts().notNull()
        && TenantNullableRule.declaredTransitional(column).isEmpty()) {
      String fix =
          "Declare it NOT NULL. If existing rows need time, mark it with -- varve:transitional.";
      return List.of(TableViolation.of(column, "Column " + column + " may be null.", fix));
    }
    return List.of();
  }
}
