package dev.varve.migrations.internal;

import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.schema.ColumnType;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Maps a declared SQL type to a Varve column type. The mapping is part of schema fingerprints, so
 * it must never change.
 */
public final class SqlTypes {
  private static final Pattern SIZED =
      Pattern.compile("([^(]*)(?:\\( ?(\\d{1,9}) ?(?:, ?(\\d{1,9}) ?)?\\))?([^(]*)");

  private SqlTypes() {}

  public static ColumnType of(String declared, Dialect dialect) {
    String tidy = SqlToken.fold(declared).replaceAll("\\s+", " ").strip();
    Matcher parts = SIZED.matcher(tidy);
    if (!parts.matches()) {
      return ColumnType.sql(tidy);
    }
    String name = (parts.group(1).strip() + " " + parts.group(4).strip()).strip();
    int size = parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2));
    int scale = parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3));
    // Every integer type of SQLite holds 64 bits.
    ColumnType integer = dialect == Dialect.SQLITE ? ColumnType.INT64 : ColumnType.INT32;
    return switch (name) {
      case "" -> ColumnType.sql("ANY");
      case "int", "integer", "tinyint", "smallint", "mediumint", "int2", "int4" -> integer;
      case "bigint",
          "int8",
          "unsigned big int",
          "bigint unsigned",
          "integer unsigned",
          "int unsigned",
          "smallint unsigned",
          "tinyint unsigned" ->
          ColumnType.INT64;
      case "real", "float", "float4", "float8", "double", "double precision" -> ColumnType.FLOAT64;
      case "numeric", "decimal" -> decimal(size, scale);
      case "text",
          "clob",
          "char",
          "character",
          "varchar",
          "character varying",
          "varying character",
          "nchar",
          "native character",
          "nvarchar",
          "tinytext",
          "mediumtext",
          "longtext" ->
          size == 0 ? ColumnType.TEXT : ColumnType.text(size);
      case "blob", "bytea" -> ColumnType.BYTES;
      case "bool", "boolean" -> ColumnType.BOOL;
      case "datetime",
          "timestamp",
          "timestamptz",
          "timestamp with time zone",
          "timestamp without time zone" ->
          ColumnType.TIMESTAMP;
      case "date" -> ColumnType.DATE;
      case "uuid" -> ColumnType.UUID;
      case "json", "jsonb" -> ColumnType.JSON;
      default -> ColumnType.sql(tidy);
    };
  }

  private static ColumnType decimal(int precision, int scale) {
    if (precision == 0) {
      return ColumnType.sql("NUMERIC");
    }
    return precision <= VarveLimits.NUMBER_DIGITS && scale <= precision
        ? ColumnType.decimal(precision, scale)
        : ColumnType.sql("NUMERIC(" + precision + "," + scale + ")");
  }
}
