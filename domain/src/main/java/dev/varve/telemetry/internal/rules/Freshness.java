package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code requires_recent_within_seconds}: applies a condition only if the previous
 * reading is recent, and otherwise gives {@code NULL_STALE}.
 */
record Freshness(long within, Condition body) implements Condition {
  @Override
  public Finding judge(@Nullable Object measurement, Past past) {
    OptionalLong age = past.sincePrevious();
    if (age.isPresent() && age.getAsLong() <= within) {
      return body.judge(measurement, past);
    }
    return new Finding(
        Verdict.NULL_STALE,
        Wording.previous(age) + ", and the rule needs one within " + Wording.seconds(within));
  }

  @Override
  public Needs needs() {
    return body.needs().andPrevious();
  }
}
