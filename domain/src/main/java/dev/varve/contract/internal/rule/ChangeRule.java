package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.Effects;
import java.util.List;

/** A lint rule about what one migration does to existing tables, which may hold rows. */
public abstract class ChangeRule extends Rule {
  protected ChangeRule(String id, Group group, Severity severity, String reason, String fix) {
    super(id, group, severity, reason, fix);
  }

  public abstract List<Finding> check(Effects file, Contract contract);
}
