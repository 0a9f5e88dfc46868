package dev.varve.telemetry.internal.rules;

import java.math.BigDecimal;

/**
 * The count of some readings, and the exact sum of one metric over them.
 *
 * @param numbers how many of them have a number in {@code sum}
 * @param otherUnits how many have a number in a unit that the rule does not expect
 */
public record ReadingTotals(long records, long numbers, long otherUnits, BigDecimal sum) {
  public static final ReadingTotals NONE = new ReadingTotals(0, 0, 0, BigDecimal.ZERO);

  public ReadingTotals plus(ReadingTotals more) {
    return new ReadingTotals(
        records + more.records,
        numbers + more.numbers,
        otherUnits + more.otherUnits,
        sum.add(more.sum));
  }

  public ReadingTotals minus(ReadingTotals less) {
    return new ReadingTotals(
        records - less.records,
        numbers - less.numbers,
        otherUnits - less.otherUnits,
        sum.subtract(less.sum));
  }
}
