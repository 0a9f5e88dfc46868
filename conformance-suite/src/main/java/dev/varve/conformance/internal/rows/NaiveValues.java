package dev.varve.conformance.internal.rows;

import dev.varve.records.Filter;
import dev.varve.records.Row;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How values compare and filters select, as the manual says it. */
final class NaiveValues {
  /** SQL's three truth values, in the order that makes "and" their minimum. */
  private enum Truth {
    FALSE,
    UNKNOWN,
    TRUE;

    static Truth of(boolean value) {
      return value ? TRUE : FALSE;
    }
  }

  private NaiveValues() {}

  static int compare(Object a, Object b) {
    if (a instanceof byte[] bytes) {
      return Arrays.compareUnsigned(bytes, (byte[]) b);
    } else if (a instanceof Double real) {
      return real.compareTo((Double) b);
    } else if (a instanceof Number) {
      return decimal(a).compareTo(decimal(b));
    } else if (a instanceof Instant time) {
      return time.compareTo((Instant) b);
    }
    // Booleans, dates, UUIDs and JSON sort as their text does.
    return Arrays.compare(a.toString().codePoints().toArray(), b.toString().codePoints().toArray());
  }

  static BigDecimal decimal(Object number) {
    return new BigDecimal(number.toString());
  }

  static boolean selects(@Nullable Filter filter, Row row) {
    return filter == null || truth(filter, row) == Truth.TRUE;
  }

  private static Truth truth(Filter filter, Row row) {
    Stream<Truth> operands = filter.operands().stream().map(operand -> truth(operand, row));
    Object value = filter.column() == null ? null : row.get(filter.column());
    return switch (filter.kind()) {
      case AND -> operands.min(Comparator.naturalOrder()).orElse(Truth.TRUE);
      case OR -> any(operands);
      case NOT ->
          switch (any(operands)) {
            case FALSE -> Truth.TRUE;
            case UNKNOWN -> Truth.UNKNOWN;
            case TRUE -> Truth.FALSE;
          };
      case IS_NULL -> Truth.of(value == null);
      default -> any(filter.values().stream().map(other -> test(filter.kind(), value, other)));
    };
  }

  private static Truth any(Stream<Truth> parts) {
    return parts.max(Comparator.naturalOrder()).orElse(Truth.FALSE);
  }

  private static Truth test(Filter.Kind kind, @Nullable Object value, @Nullable Object other) {
    if (value == null || other == null) {
      return Truth.UNKNOWN;
    }
    int sign = compare(value, other);
    return Truth.of(
        switch (kind) {
          case PREFIX -> value.toString().startsWith(other.toString());
          case NE -> sign != 0;
          case LT, LTE -> sign < 0 || (sign == 0 && kind == Filter.Kind.LTE);
          case GT, GTE -> sign > 0 || (sign == 0 && kind == Filter.Kind.GTE);
          default -> sign == 0;
        });
  }
}
