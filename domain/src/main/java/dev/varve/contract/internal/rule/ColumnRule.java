package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A lint rule of the group {@code types} that checks one column at a time. */
public abstract class ColumnRule extends TableRule {
  protected ColumnRule(String id, LintSeverity severity, String reason, String fix) {
    super(id, RuleGroup.TYPES, severity, reason, fix);
  }

  protected abstract Optional<TableViolation> check(TracedColumn column, ContractSettings contract);

  @Override
  public final List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    List<TableViolation> faults = new ArrayList<>();
    // A module decides the types of a virtual table.
    if (!edit.table().facts().virtual()) {
      for (TracedColumn column : edit.table().columns()) {
        check(column, contract).ifPresent(faults::add);
      }
    }
    return faults;
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("audit-columns");
  }

  protected static Optional<TableViolation> fault(TracedColumn column, String what, String fix) {
    return Optional.of(TableViolation.of(column, "Column " + column + " " + what + ".", fix));
  }
}
