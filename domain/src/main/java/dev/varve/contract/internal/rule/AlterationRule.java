package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.Alteration;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Effects;
import dev.varve.contract.internal.trace.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A lint rule of the group {@code safety} that compares one table before and after a migration. */
public abstract class AlterationRule extends ChangeRule {
  protected AlterationRule(String id, Severity severity, String reason, String fix) {
    super(id, Group.SAFETY, severity, reason, fix);
  }

  /**
   * Checks a table whose rows end up in {@code successor}: the same table, or its rebuilt
   * replacement.
   */
  protected abstract Stream<Finding> check(Alteration change, Edit heir, Trial trial);

  @Override
  public final List<Finding> check(Effects file, Contract contract) {
    List<Finding> findings = new ArrayList<>();
    for (Alteration change : file.alterations()) {
      Edit heir = change.heir();
      if (heir != null) {
        check(change, heir, file.trial()).forEach(findings::add);
      }
    }
    return findings;
  }
}
