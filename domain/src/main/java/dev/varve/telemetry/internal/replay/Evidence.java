package dev.varve.telemetry.internal.replay;

import dev.varve.telemetry.internal.rules.Tally;

/**
 * The totals of some readings, with counts of those that could not be verified against the ledger.
 *
 * @param altered how many of them are not what the ledger says
 * @param unproven how many cannot be checked, since their entries have expired
 */
record Evidence(Tally tally, long altered, long unproven) {
  static final Evidence NONE = new Evidence(Tally.NONE, 0, 0);

  Evidence plus(Evidence more) {
    return new Evidence(tally.plus(more.tally), altered + more.altered, unproven + more.unproven);
  }

  Evidence minus(Evidence less) {
    return new Evidence(tally.minus(less.tally), altered - less.altered, unproven - less.unproven);
  }
}
