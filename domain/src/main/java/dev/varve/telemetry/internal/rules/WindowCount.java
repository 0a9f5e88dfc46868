package dev.varve.telemetry.internal.rules;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * The {@code window_count} operator: compares the number of readings in a time window with a limit.
 */
record WindowCount(long window, Bound bound) implements Condition {
  @Override
  public Finding judge(@Nullable Object measurement, Past past) {
    long count = past.window().records();
    return Finding.of(
        bound.admits(BigDecimal.valueOf(count)),
        "the count over " + Wording.seconds(window) + " is " + count,
        bound.words());
  }

  @Override
  public Needs needs() {
    return new Needs(null, window, false);
  }
}
