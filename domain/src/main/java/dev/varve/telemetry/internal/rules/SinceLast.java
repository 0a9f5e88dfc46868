package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A bound on the seconds since the previous record. */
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
