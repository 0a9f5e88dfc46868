package dev.varve.schema;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Checks that a table schema is consistent and within limits: for example, that names are distinct
 * and that keys name existing columns.
 */
final class SchemaValidator {
  private SchemaValidator() {}

  static void checkStructure(TableSchema schema) {
    SchemaNames.check("table", schema.name());
    if (schema.columns().isEmpty()) {
      throw new InvalidValueException("it has no columns", "Add one");
    }
    if (schema.version().orElse(0) < 0) {
      throw new InvalidValueException("its version is negative", "Give a whole number from 0");
    }
    atMost(schema.columns().size(), VarveLimits.COLUMNS, "columns");
    atMost(schema.indexes().size(), VarveLimits.INDEXES, "indexes");
    distinct(schema.columns().stream().map(Column::name).toList(), "the columns");
    distinct(
        schema.columns().stream()
            .flatMap(column -> Stream.ofNullable(column.previousName()))
            .toList(),
        "renamed_from");
    distinct(schema.indexes().stream().map(Index::name).toList(), "the indexes");
    namesColumns(schema, schema.primaryKey(), "the primary key");
    if (schema.primaryKey().isEmpty() && schema.column(TableSchema.ROW_ID).isPresent()) {
      throw new InvalidValueException(
          "with no primary key, " + TableSchema.ROW_ID + " is reserved", "Make it the primary key");
    }
    for (Index index : schema.indexes()) {
      if (index.columns().isEmpty() && index.expressions().isEmpty()) {
        throw new InvalidValueException("index " + index.name() + " has no columns", "Add one");
      }
      namesColumns(schema, index.columns(), "index " + index.name());
    }
    for (Column column : schema.columns()) {
      if (column.defaultValue() != null && column.defaultSql() != null) {
        throw new InvalidValueException(
            "column " + column.name() + " has both default and default_sql", "Keep one");
      }
    }
  }

  static byte[] checkSize(byte[] snapshot) {
    atMost(snapshot.length, VarveLimits.SCHEMA_BYTES, "bytes of JSON");
    return snapshot;
  }

  private static void atMost(int count, int limit, String things) {
    if (count > limit) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE,
          "it has " + count + " " + things + ", past the limit of " + limit,
          "Split the table");
    }
  }

  private static void namesColumns(TableSchema schema, List<String> names, String place) {
    distinct(names, place);
    for (String name : names) {
      if (schema.column(name).isEmpty()) {
        throw new InvalidValueException(
            place + " names " + Errors.quote(name) + ", which is not a column", "Correct the name");
      }
    }
  }

  private static void distinct(List<String> names, String place) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new InvalidValueException(
            Errors.quote(name) + " stands twice in " + place, "Remove one");
      }
    }
  }
}
