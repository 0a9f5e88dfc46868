package dev.varve.conformance.internal.product;

import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Two tables with a column of every type, and the changes that a script moves them through. */
final class ScriptSchemas {
  /** Keyed by text. */
  static final String THINGS = "things";

  /** Keyed by a number and bytes. */
  static final String PAIRS = "pairs";

  /** The columns outside the key, each named for its type. */
  static final List<ColumnType> TYPES =
      Stream.of(
              "bool int32 int64 uint64 float64 decimal(12,2) text bytes timestamp date uuid json"
                  .split(" "))
          .map(ColumnType::parse)
          .toList();

  /**
   * A version of a table's schema. Going back to a version that the table has had is a rollback.
   */
  enum Variant {
    FIRST,
    COLUMN_ADDED,
    COLUMN_RENAMED,
    COLUMN_DROPPED,
    COLUMN_WIDENED,
    COLUMN_REQUIRED,
    INDEX_ADDED,
    UNIQUE_INDEX_ADDED,
    INDEX_DROPPED
  }

  private ScriptSchemas() {}

  /** Half the time the schema that every table has had, for rollbacks and for pins that hold. */
  static Arbitrary<Variant> variants() {
    return Arbitraries.oneOf(Arbitraries.just(Variant.FIRST), Arbitraries.of(Variant.class));
  }

  static String column(ColumnType type) {
    return "a_" + type.kind().name().toLowerCase(Locale.ROOT);
  }

  static TableSchema of(String table, Variant variant) {
    TableSchema.Builder first = first(table);
    return (switch (variant) {
          case FIRST -> first;
          case COLUMN_ADDED ->
              first.column(Column.of("added", ColumnType.INT32).notNull().withDefault(7));
          case COLUMN_RENAMED ->
              first
                  .withoutColumn("spare")
                  .column(Column.of("extra", ColumnType.TEXT).renamedFrom("spare"));
          case COLUMN_DROPPED -> first.withoutColumn("spare");
          case INDEX_ADDED -> first.index(Index.of("by_time", "a_timestamp", "a_uint64"));
          case COLUMN_WIDENED -> first.withoutColumn("a_int32").column("a_int32", ColumnType.INT64);
          case COLUMN_REQUIRED ->
              first.withoutColumn("a_bool").column(Column.of("a_bool", ColumnType.BOOL).notNull());
          case UNIQUE_INDEX_ADDED -> first.index(Index.of("by_text", "a_text").unique());
          case INDEX_DROPPED -> first.withoutIndex("by_int");
        })
        .build();
  }

  private static TableSchema.Builder first(String table) {
    TableSchema.Builder schema = TableSchema.builder(table);
    if (table.equals(THINGS)) {
      schema.column(Column.of("id", ColumnType.TEXT).notNull()).primaryKey("id");
    } else {
      schema
          .column(Column.of("x", ColumnType.FLOAT64).notNull())
          .column(Column.of("y", ColumnType.BYTES).notNull())
          .primaryKey("x", "y");
    }
    TYPES.forEach(type -> schema.column(column(type), type));
    return schema
        .column(Column.of("spare", ColumnType.TEXT).withDefault("unused"))
        .index(Index.of("by_int", "a_int64").unique())
        .index(Index.of("by_amount", "a_decimal", "a_float64"));
  }
}
