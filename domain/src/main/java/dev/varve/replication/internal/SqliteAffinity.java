package dev.varve.replication.internal;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * SQLite's type affinity: how a column converts a value that is stored in it. See section 3 of
 * "Datatypes In SQLite".
 */
enum SqliteAffinity {
  TEXT,
  /** Also that of {@code INTEGER}, which differs only in a cast. */
  NUMERIC,
  REAL,
  NONE;

  private static final Pattern NUMBER =
      Pattern.compile("\\s*+[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+\\s*+");

  static SqliteAffinity of(String declaredType, boolean strict) {
    String type = declaredType.toUpperCase(Locale.ROOT);
    if (type.contains("INT")) {
      return NUMERIC;
    } else if (Stream.of("CHAR", "CLOB", "TEXT").anyMatch(type::contains)) {
      return TEXT;
    } else if (type.isEmpty() || type.contains("BLOB") || (strict && type.equals("ANY"))) {
      return NONE;
    }
    return Stream.of("REAL", "FLOA", "DOUB").anyMatch(type::contains) ? REAL : NUMERIC;
  }

  /** What is stored. The digits of a real that becomes text may be others than SQLite's. */
  Object store(Object value) {
    if (this == NONE) {
      return value;
    } else if (this == TEXT) {
      return value instanceof Number ? value.toString() : value;
    }
    Object number = value instanceof String text ? parse(text) : value;
    if (this == REAL) {
      return number instanceof Long whole ? (Object) whole.doubleValue() : number;
    }
    return wholeIfExact(number);
  }

  boolean keeps(Object value) {
    return store(value).getClass() == value.getClass();
  }

  static Object wholeIfExact(Object value) {
    boolean exact =
        value instanceof Double real && real == Math.rint(real) && Math.abs(real) < 0x1p63;
    return exact ? (Object) ((Double) value).longValue() : value;
  }

  private static Object parse(String text) {
    if (!NUMBER.matcher(text).matches()) {
      return text;
    }
    try {
      return Long.valueOf(text.strip());
    } catch (NumberFormatException notWhole) {
      return Double.valueOf(text.strip());
    }
  }
}
