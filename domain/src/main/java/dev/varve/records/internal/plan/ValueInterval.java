package dev.varve.records.internal.plan;

import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;

/**
 * The values whose ordered encodings lie from {@code from} up to, but not including, {@code to}.
 */
record ValueInterval(Bytes from, Bytes to) {
  /**
   * No encoded value starts with this byte. Appended to a value, it gives a bound after that value
   * and before the next.
   */
  static final int PAST = 0xff;

  static final ValueInterval ALL = new ValueInterval(Bytes.EMPTY, Bytes.EMPTY.plus(PAST));
  static final ValueInterval NULL = point(Bytes.wrap(OrderedValues.of(null)));
  static final ValueInterval NOT_NULL = new ValueInterval(NULL.to, ALL.to);

  static ValueInterval point(Bytes value) {
    return new ValueInterval(value, value.plus(PAST));
  }

  boolean isPoint() {
    return from.length() > 0 && to.equals(from.plus(PAST));
  }

  boolean isEmpty() {
    return from.compareTo(to) >= 0;
  }

  /** How many of its two ends stop short of the least or the greatest value. */
  int closedEnds() {
    return (from.compareTo(NOT_NULL.from) > 0 ? 1 : 0) + (to.equals(ALL.to) ? 0 : 1);
  }
}
