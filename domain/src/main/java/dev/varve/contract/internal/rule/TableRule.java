package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.Edit;
import java.util.List;

/** A rule about a table as a file leaves it. Its faults stand until a later file mends them. */
public abstract class TableRule extends Rule {
  protected TableRule(String id, Group group, Severity severity, String reason, String fix) {
    super(id, group, severity, reason, fix);
  }

  /** The faults of the table that a file has just changed or written to. */
  public abstract List<Fault> check(Edit edit, Contract contract);
}
