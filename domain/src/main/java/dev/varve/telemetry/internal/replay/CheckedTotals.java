package dev.varve.telemetry.internal.replay;

import dev.varve.telemetry.internal.rules.ReadingTotals;

/**
 * The totals of some readings, with counts of those that could not be verified against the ledger.
 *
 * @param altered how many of them are not what the ledger says
 * @param unproven how many cannot be checked, since their entries have expired
 */
record CheckedTotals(ReadingTotals totals, long altered, long unproven) {
  static final CheckedTotals NONE = new CheckedTotals(ReadingTotals.NONE, 0, 0);

  CheckedTotals plus(CheckedTotals more) {
    return new CheckedTotals(
        totals.plus(more.totals), altered + more.altered, unproven + more.unproven);
  }

  CheckedTotals minus(CheckedTotals less) {
    return new CheckedTotals(
        totals.minus(less.totals), altered - less.altered, unproven - less.unproven);
  }
}
