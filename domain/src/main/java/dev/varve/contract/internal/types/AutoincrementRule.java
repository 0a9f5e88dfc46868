package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import java.util.Optional;
import java.util.Set;

/**
 * Lint rule {@code autoincrement}: only a table marked internal may have an AUTOINCREMENT column.
 */
public final class AutoincrementRule extends ColumnRule {
  public AutoincrementRule() {
    super(
        "autoincrement",
        LintSeverity.ERROR,
        "A counter that all tenants share tells each how busy the others are.",
        "Use a TEXT id, such as a ULID. If the ids never leave the database, mark the table with -- varve:internal.");
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("audit-columns", "audit-forbidden");
  }

  @Override
  protected Optional<TableViolation> check(TracedColumn column, ContractSettings contract) {
    return column.facts().autoIncrement() && !contract.isInternal(column.table())
        ? fault(column, "is AUTOINCREMENT, and its table is not marked internal", fix())
        : Optional.empty();
  }
}
