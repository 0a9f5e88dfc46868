package dev.varve.telemetry.internal.rules;

import java.util.OptionalLong;

/**
 * What a rule may know of the records that arrived before the one that it judges.
 *
 * @param window the totals of the rule's window, this record included
 * @param sincePrevious microseconds since the previous record, if there is one
 */
public record Past(Tally window, OptionalLong sincePrevious) {
  /** For a rule that looks at one record alone. */
  public static final Past UNSEEN = new Past(Tally.NONE, OptionalLong.empty());
}
