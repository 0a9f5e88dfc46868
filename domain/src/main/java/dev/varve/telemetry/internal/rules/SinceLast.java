package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The {@code since_last} operator: compares the seconds since the previous reading with a limit.
 */
record SinceLast(Bound bound) implements Condition {
  @Override
  public Finding judge(@Nullable Object measurement, Past past) {
    OptionalLong age = past.sincePrevious();
    if (age.isEmpty()) {
      return new Finding(Verdict.NULL_UNMAPPED, Wording.previous(age));
    }
    return Finding.of(
        bound.admits(Wording.inSeconds(age.getAsLong())),
        Wording.previous(age),
        bound.words() + " s");
  }

  @Override
  public Needs needs() {
    return Needs.NOTHING.andPrevious();
  }
}
