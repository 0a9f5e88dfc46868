package dev.varve.telemetry.internal.replay;

import dev.varve.telemetry.internal.rules.Past;

/**
 * What a verdict rests on besides its own record.
 *
 * @param earliest the first time at which a record would have counted
 * @param altered whether one of those records is not what the ledger says
 * @param unproven whether one cannot be checked
 */
record Grounds(Past past, long earliest, boolean altered, boolean unproven) {
  static final Grounds NONE = new Grounds(Past.UNSEEN, Long.MAX_VALUE, false, false);
}
