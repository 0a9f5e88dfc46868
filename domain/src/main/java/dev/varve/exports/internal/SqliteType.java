package dev.varve.exports.internal;

import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.schema.ColumnType;
import java.util.regex.Pattern;

/**
 * A column's declared type in SQLite, and its affinity: the conversions that SQLite applies to the
 * values of a column of that type.
 *
 * @param sql empty for a column with no type
 */
record SqliteType(String sql, Affinity affinity) {
  /** SQLite's INTEGER and NUMERIC affinities store values alike, so they are one here. */
  enum Affinity {
    NUMERIC,
    REAL,
    TEXT,
    NONE
  }

  static final SqliteType TEXT = declared("TEXT");
  static final SqliteType UNTYPED = declared("");

  private static final Pattern NUMBER =
      Pattern.compile("\\s*+[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+\\s*+");
  private static final long EXACT_IN_A_DOUBLE = 1L << 53;

  /** The type that {@code catalog import} reads back as this one, where SQLite has such a type. */
  static SqliteType of(ColumnType type) {
    return switch (type.kind()) {
      case BOOL -> declared("BOOLEAN");
      case INT32, INT64, UINT64 -> declared("INTEGER");
      case FLOAT64 -> declared("REAL");
      case DECIMAL -> declared("NUMERIC(" + type.size() + "," + type.scale() + ")");
      case TEXT -> type.size() == 0 ? TEXT : declared("VARCHAR(" + type.size() + ")");
      case BYTES -> declared("BLOB");
      case TIMESTAMP -> declared("DATETIME");
      case DATE -> declared("DATE");
      case UUID -> declared("UUID");
      case JSON -> declared("JSON");
      case SQL -> {
        String name = type.toString().substring("sql:".length());
        // In quotes, a name such as "INT UNIQUE" or "TEXT[]" is a type and nothing else.
        yield name.equals("ANY") ? UNTYPED : declared(SqlDatabase.quote(name));
      }
    };
  }

  /** Applies SQLite's rules, in their order, to a name in upper case. */
  private static SqliteType declared(String sql) {
    if (sql.contains("INT")) {
      return new SqliteType(sql, Affinity.NUMERIC);
    } else if (sql.contains("CHAR") || sql.contains("CLOB") || sql.contains("TEXT")) {
      return new SqliteType(sql, Affinity.TEXT);
    } else if (sql.contains("BLOB") || sql.isEmpty()) {
      return new SqliteType(sql, Affinity.NONE);
    }
    boolean real = sql.contains("REAL") || sql.contains("FLOA") || sql.contains("DOUB");
    return new SqliteType(sql, real ? Affinity.REAL : Affinity.NUMERIC);
  }

  /** A type for a column that some tenants have as this type and others as that one. */
  SqliteType sharedWith(SqliteType other) {
    if (equals(other)) {
      return this;
    } else if (affinity == Affinity.TEXT && other.affinity == Affinity.TEXT) {
      return TEXT;
    }
    boolean exactNumbers = (sql + " " + other.sql).matches("(?:(?:INTEGER|NUMERIC\\S*) ?){2}");
    return exactNumbers ? declared("NUMERIC") : UNTYPED;
  }

  /** Whether SQLite stores this string, long, double or byte array without changing its value. */
  boolean keeps(Object value) {
    if (affinity == Affinity.NONE || value instanceof byte[]) {
      return true;
    } else if (value instanceof String text) {
      return affinity == Affinity.TEXT || !NUMBER.matcher(text).matches();
    } else if (value instanceof Long whole && affinity == Affinity.REAL) {
      return -EXACT_IN_A_DOUBLE <= whole && whole <= EXACT_IN_A_DOUBLE;
    }
    return affinity != Affinity.TEXT;
  }

  /** The type to try after this one would have changed a value. */
  SqliteType looser() {
    return affinity == Affinity.TEXT ? UNTYPED : TEXT;
  }
}
