package dev.varve.telemetry.internal.rules;

import java.util.OptionalLong;

/**
 * What a telemetry rule sees of the readings that arrived before the one that it judges.
 *
 * @param window the totals of the rule's window, this reading included
 * @param sincePrevious microseconds since the previous reading, if there is one
 */
public record PriorReadings(ReadingTotals window, OptionalLong sincePrevious) {
  /** For a rule that looks at one reading alone. */
  public static final PriorReadings UNSEEN =
      new PriorReadings(ReadingTotals.NONE, OptionalLong.empty());
}
