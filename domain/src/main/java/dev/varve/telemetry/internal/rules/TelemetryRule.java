package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * One telemetry rule: an id, and the condition that gives each of a subject's readings a verdict.
 */
public final class TelemetryRule {
  private final @Nullable String id;
  private final RuleCondition condition;
  private final HistoryNeeds needs;

  TelemetryRule(@Nullable String id, RuleCondition condition) {
    this.id = id;
    this.condition = condition;
    this.needs = condition.needs();
  }

  /** Stands in where there is no rule. */
  static TelemetryRule absent(String why) {
    return new TelemetryRule(
        null, (measurement, readings) -> new RuleOutcome(Verdict.NULL_UNMAPPED, why));
  }

  public @Nullable String id() {
    return id;
  }

  public HistoryNeeds needs() {
    return needs;
  }

  public RuleOutcome judge(@Nullable Object measurement, PriorReadings readings) {
    return condition.judge(measurement, readings);
  }
}
