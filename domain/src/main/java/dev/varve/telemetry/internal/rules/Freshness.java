package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Skips a condition unless the previous record is recent. */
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
