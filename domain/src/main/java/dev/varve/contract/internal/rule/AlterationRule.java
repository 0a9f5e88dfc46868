package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A lint rule of the group {@code safety} that compares one table before and after a migration. */
public abstract class AlterationRule extends ChangeRule {
  protected AlterationRule(String id, LintSeverity severity, String reason, String fix) {
    super(id, RuleGroup.SAFETY, severity, reason, fix);
  }

  /**
   * Checks a table whose rows end up in {@code successor}: the same table, or its rebuilt
   * replacement.
   */
  protected abstract Stream<LintFinding> check(
      TableAlteration change, TableEdit successor, TrialRun trial);

  @Override
  public final List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (TableAlteration change : file.alterations()) {
      TableEdit successor = change.successor();
      if (successor != null) {
        check(change, successor, file.trial()).forEach(findings::add);
      }
    }
    return findings;
  }
}
