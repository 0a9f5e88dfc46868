package dev.varve.telemetry.internal.replay;

import dev.varve.telemetry.internal.rules.PriorReadings;

/**
 * What a re-evaluated verdict depends on besides its own reading: the earlier readings, and whether
 * they match the ledger.
 *
 * @param earliest the first time at which a reading would have counted
 * @param altered whether one of those readings is not what the ledger says
 * @param unproven whether one cannot be checked
 */
record VerdictInputs(PriorReadings readings, long earliest, boolean altered, boolean unproven) {
  static final VerdictInputs NONE =
      new VerdictInputs(PriorReadings.UNSEEN, Long.MAX_VALUE, false, false);
}
