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
import dev.varve.migrations.internal.Token;
import java.util.List;
import java.util.Set;

/**
 * Lint rule {@code tenant-column}: a table of tenants' rows must have a NOT NULL tenant column of
 * the configured type.
 */
public final class TenantColumn extends TableRule {
  public TenantColumn() {
    super(
        "tenant-column",
        Group.TENANCY,
        Severity.ERROR,
        "A row that names no tenant cannot be kept from the other tenants.",
        "Give the table a NOT NULL tenant column, or list it under exempt in varve.toml.");
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("audit-columns");
  }

  private static String lookalike(Table table, String name) {
    return table.columns().stream()
        .filter(column -> column.endsWith(Column.snake(name)))
        .findFirst()
        .map(column -> ": it has " + column.name() + " instead")
        .orElse("");
  }

  @Override
  public List<Fault> check(Edit edit, Contract contract) {
    Table table = edit.table();
    // A full-text table with no content is searched by a join with the table that has it.
    if (!contract.isBusiness(table) || table.contentTable().isPresent()) {
      return List.of();
    }
    String name = contract.tenantColumn();
    String wanted =
        name + (table.facts().virtual() ? " UNINDEXED" : " " + contract.tenantType() + " NOT NULL");
    Column column = table.column(name).orElse(null);
    if (column == null) {
      return List.of(
          new Fault(
              Part.TABLE,
              List.of(Token.fold(name), "is missing"),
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
      return List.of(Fault.of(column, message, "Declare it " + wanted + "."));
    } else if (!column.facts().notNull() && TenantNullable.declaredTransitional(column).isEmpty()) {
      String fix =
          "Declare it NOT NULL. If existing rows need time, mark it with -- varve:transitional.";
      return List.of(Fault.of(column, "Column " + column + " may be null.", fix));
    }
    return List.of();
  }
}
