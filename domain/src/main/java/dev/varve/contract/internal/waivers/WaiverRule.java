package dev.varve.contract.internal.waivers;

import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Rule;
import dev.varve.contract.internal.rule.Severity;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A lint rule that checks one waiver comment, after the other rules have checked its file. */
public abstract class WaiverRule extends Rule {
  WaiverRule(String id, String reason, String fix) {
    super(id, Group.FILES, Severity.ERROR, reason, fix);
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
  public abstract Optional<Finding> check(Waiver waiver, @Nullable Rule named, Waivers file);
}
