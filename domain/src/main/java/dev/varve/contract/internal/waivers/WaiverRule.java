package dev.varve.contract.internal.waivers;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A lint rule that checks one waiver comment, after the other rules have checked its file. */
public abstract class WaiverRule extends LintRule {
  WaiverRule(String id, String reason, String fix) {
    super(id, RuleGroup.FILES, LintSeverity.ERROR, reason, fix);
  }

  @Override
  public final boolean isWaivable() {
    return false;
  }

  /**
   * Checks a waiver.
   *
   * @param named the rule that it names; null if there is none of that id
   */
  public abstract Optional<LintFinding> check(
      LintWaiver waiver, @Nullable LintRule named, FileWaivers file);
}
