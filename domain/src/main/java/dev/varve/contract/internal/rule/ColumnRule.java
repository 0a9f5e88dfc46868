package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Edit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A lint rule of the group {@code types} that checks one column at a time. */
public abstract class ColumnRule extends TableRule {
  protected ColumnRule(String id, Severity severity, String reason, String fix) {
    super(id, Group.TYPES, severity, reason, fix);
  }

  protected abstract Optional<Fault> check(Column column, Contract contract);

  @Override
  public final List<Fault> check(Edit edit, Contract contract) {
    List<Fault> faults = new ArrayList<>();
    // A module decides the types of a virtual table.
    if (!edit.table().facts().virtual()) {
      for (Column column : edit.table().columns()) {
        check(column, contract).ifPresent(faults::add);
      }
    }
    return faults;
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("audit-columns");
  }

  protected static Optional<Fault> fault(Column column, String what, String fix) {
    return Optional.of(Fault.of(column, "Column " + column + " " + what + ".", fix));
  }
}
