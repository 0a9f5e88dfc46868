package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.ports.spi.sql.Dialect;
import java.util.EnumSet;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decides whether changing a column's declared SQL type can lose values, as from bigint to integer.
 */
final class TypeNarrowing {
  private static final Pattern SIZE = Pattern.compile("\\((\\d{1,9})(?:, ?(\\d{1,9}))?\\)");
  private static final int UNBOUNDED = Integer.MAX_VALUE;
  private static final int MICROSECOND_DIGITS = 6;

  /** The digits of the largest value of each of PostgreSQL's binary numbers. */
  private static final Map<String, Integer> DIGITS =
      Map.of("smallint", 5, "integer", 10, "bigint", 19, "real", 6, "double precision", 15);

  private TypeNarrowing() {}

  static boolean narrows(String from, String to, Dialect dialect) {
    if (from.equals(to)) {
      return false;
    }
    return dialect == Dialect.SQLITE
        ? narrowsInSqlite(TypeKind.of(from), TypeKind.of(to))
        : narrowsInPostgres(from, to);
  }

  /** SQLite ignores lengths, so only a change of kind counts. */
  private static boolean narrowsInSqlite(TypeKind from, TypeKind to) {
    return switch (to) {
      case INTEGER ->
          EnumSet.of(
                  TypeKind.TEXT,
                  TypeKind.BLOB,
                  TypeKind.JSON,
                  TypeKind.UUID,
                  TypeKind.REAL,
                  TypeKind.DECIMAL)
              .contains(from);
      case REAL, DECIMAL, BOOLEAN ->
          EnumSet.of(TypeKind.TEXT, TypeKind.BLOB, TypeKind.JSON, TypeKind.UUID).contains(from);
      default -> false;
    };
  }

  private static boolean narrowsInPostgres(String from, String to) {
    if (from.endsWith("[]") && to.endsWith("[]")) {
      return narrowsInPostgres(from.replace("[]", ""), to.replace("[]", ""));
    }
    TypeKind was = TypeKind.of(from);
    return switch (TypeKind.of(to)) {
      case TEXT ->
          size(to, 1, UNBOUNDED)
              < (was == TypeKind.TEXT ? size(from, 1, UNBOUNDED) : printedLength(from));
      case INTEGER ->
          was != TypeKind.BOOLEAN && (was != TypeKind.INTEGER || digits(to) < digits(from));
      case REAL -> (was != TypeKind.REAL && was != TypeKind.INTEGER) || digits(to) < digits(from);
      case DECIMAL ->
          !EnumSet.of(TypeKind.INTEGER, TypeKind.DECIMAL, TypeKind.REAL).contains(was)
              || digits(to) < digits(from)
              || scale(to) < scale(from);
      case TIME ->
          was != TypeKind.DATE
              && (was != TypeKind.TIME
                  || size(to, 1, MICROSECOND_DIGITS) < size(from, 1, MICROSECOND_DIGITS));
      case JSON -> was != TypeKind.JSON;
      case BLOB -> false;
      default -> !to.equals(from + "[]");
    };
  }

  private static int printedLength(String type) {
    return type.equals("uuid")
        ? 36
        : TypeKind.of(type) == TypeKind.INTEGER ? digits(type) + 1 : UNBOUNDED;
  }

  /** The digits before the point. */
  private static int digits(String type) {
    return DIGITS.getOrDefault(type, size(type, 1, UNBOUNDED) - size(type, 2, 0));
  }

  private static int scale(String type) {
    return TypeKind.of(type) == TypeKind.INTEGER || SIZE.matcher(type).find()
        ? size(type, 2, 0)
        : UNBOUNDED;
  }

  private static int size(String type, int which, int otherwise) {
    Matcher size = SIZE.matcher(type);
    return size.find() && size.group(which) != null
        ? Integer.parseInt(size.group(which))
        : otherwise;
  }
}
