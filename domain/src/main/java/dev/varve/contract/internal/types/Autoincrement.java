package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Column;
import java.util.Optional;
import java.util.Set;

/**
 * Lint rule {@code autoincrement}: only a table marked internal may have an AUTOINCREMENT column.
 */
public final class Autoincrement extends ColumnRule {
  public Autoincrement() {
    super(
        "autoincrement",
        Severity.ERROR,
        "A counter that all tenants share tells each how busy the others are.",
        "Use a TEXT id, such as a ULID. If the ids never leave the database, mark the table with -- varve:internal.");
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("audit-columns", "audit-forbidden");
  }

  @Override
  protected Optional<Fault> check(Column column, Contract contract) {
    return column.facts().autoIncrement() && !contract.isInternal(column.table())
        ? fault(column, "is AUTOINCREMENT, and its table is not marked internal", fix())
        : Optional.empty();
  }
}
