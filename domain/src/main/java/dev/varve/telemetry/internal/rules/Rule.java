package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * One telemetry rule: an id, and the condition that gives each of a subject's readings a verdict.
 */
public final class Rule {
  private final @Nullable String id;
  private final Condition condition;
  private final Needs needs;

  Rule(@Nullable String id, Condition condition) {
    this.id = id;
    this.condition = condition;
    this.needs = condition.needs();
  }

  /** Stands in where there is no rule. */
  static Rule absent(String why) {
    return new Rule(null, (measurement, past) -> new Finding(Verdict.NULL_UNMAPPED, why));
  }

  public @Nullable String id() {
    return id;
  }

  public Needs needs() {
    return needs;
  }

  public Finding judge(@Nullable Object measurement, Past past) {
    return condition.judge(measurement, past);
  }
}
