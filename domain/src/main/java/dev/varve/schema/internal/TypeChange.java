package dev.varve.schema.internal;

import dev.varve.schema.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Classifies a change of column type: the same, wider, narrower, or to another family. */
public enum TypeChange {
  SAME,
  /** The new type holds every value of the old. */
  WIDER,
  /** The new type is of the same family, and does not hold every value of the old. */
  NARROWER,
  /** The types are of different families, which are stored and ordered differently. */
  OTHER;

  public static TypeChange between(ColumnType from, ColumnType to) {
    if (from.equals(to)) {
      return SAME;
    }
    if (from.kind() == ColumnType.Kind.TEXT && to.kind() == ColumnType.Kind.TEXT) {
      return to.size() == 0 || (from.size() != 0 && from.size() < to.size()) ? WIDER : NARROWER;
    }
    Bounds old = Bounds.of(from);
    Bounds next = Bounds.of(to);
    if (old == null || next == null) {
      return OTHER;
    }
    boolean holdsAll =
        next.min.compareTo(old.min) <= 0
            && next.max.compareTo(old.max) >= 0
            && to.scale() >= from.scale();
    return holdsAll ? WIDER : NARROWER;
  }

  /**
   * Whether the type is an exact number. These share one stored form, so any can become another.
   */
  public static boolean isExactNumber(ColumnType type) {
    return switch (type.kind()) {
      case INT32, INT64, UINT64, DECIMAL -> true;
      default -> false;
    };
  }

  private record Bounds(BigDecimal min, BigDecimal max) {
    static @Nullable Bounds of(ColumnType type) {
      return switch (type.kind()) {
        case INT32 ->
            new Bounds(
                BigDecimal.valueOf(Integer.MIN_VALUE), BigDecimal.valueOf(Integer.MAX_VALUE));
        case INT64 ->
            new Bounds(BigDecimal.valueOf(Long.MIN_VALUE), BigDecimal.valueOf(Long.MAX_VALUE));
        case UINT64 ->
            new Bounds(BigDecimal.ZERO, BigDecimal.valueOf(2).pow(64).subtract(BigDecimal.ONE));
        case DECIMAL -> {
          BigDecimal max =
              new BigDecimal(
                  BigInteger.TEN.pow(type.size()).subtract(BigInteger.ONE), type.scale());
          yield new Bounds(max.negate(), max);
        }
        default -> null;
      };
    }
  }
}
