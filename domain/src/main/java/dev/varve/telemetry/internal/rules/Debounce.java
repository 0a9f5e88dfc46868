package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The {@code debounce} operator: a reading within {@code quiet} microseconds of the previous one is
 * {@code DISCRETIONARY}. Any other is judged by {@code then}, or is {@code CLEAR} without it.
 */
record Debounce(long quiet, @Nullable Condition then) implements Condition {
  @Override
  public Finding judge(@Nullable Object measurement, Past past) {
    OptionalLong age = past.sincePrevious();
    boolean bounced = age.isPresent() && age.getAsLong() <= quiet;
    if (!bounced && then != null) {
      return then.judge(measurement, past);
    }
    return new Finding(
        bounced ? Verdict.DISCRETIONARY : Verdict.CLEAR,
        Wording.previous(age)
            + (bounced ? ", within" : ", so this one is past")
            + " the debounce of "
            + Wording.seconds(quiet));
  }

  @Override
  public Needs needs() {
    return (then == null ? Needs.NOTHING : then.needs()).andPrevious();
  }
}
