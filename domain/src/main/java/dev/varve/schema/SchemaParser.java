package dev.varve.schema;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Reads schemas from JSON: a schema file, or a snapshot, which names its algorithm. */
final class SchemaParser {
  private SchemaParser() {}

  static List<TableSchema> parse(String json) {
    try {
      Object tree = JsonReader.parse(json);
      List<?> tables = tree instanceof List<?> list ? list : Collections.singletonList(tree);
      Map<String, TableSchema> schemas = new LinkedHashMap<>();
      for (Object table : tables) {
        TableSchema schema =
            table(table, tables.size() == 1 ? "the schema" : "schema " + (schemas.size() + 1));
        if (schemas.put(schema.name(), schema) != null) {
          throw new InvalidValueException("table " + schema.name() + " stands twice", "Remove one");
        }
      }
      return List.copyOf(schemas.values());
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read the schema");
    }
  }

  private static TableSchema table(@Nullable Object tree, String place) {
    JsonObject table =
        JsonObject.of(
            tree,
            place,
            "name",
            "version",
            "columns",
            "primary_key",
            "indexes",
            "checks",
            "foreign_keys",
            "audit",
            "algorithm");
    Long algorithm = table.optionalCount("algorithm");
    if (algorithm != null && algorithm != SchemaJson.ALGORITHM) {
      throw new InvalidValueException(
          "it is a snapshot of algorithm " + algorithm, "Use the newer Varve that wrote it");
    }
    String name = table.text("name");
    TableSchema.Builder builder = TableSchema.builder(name).primaryKey(table.texts("primary_key"));
    Optional.ofNullable(table.optionalCount("version")).ifPresent(builder::version);
    Optional.ofNullable(table.optionalText("audit"))
        .map(SchemaParser::audit)
        .ifPresent(builder::audit);
    table.texts("checks").forEach(builder::check);
    table.texts("foreign_keys").forEach(builder::foreignKey);
    int number = 0;
    for (Object column : table.list("columns")) {
      builder.column(column(column, name, ++number, algorithm != null));
    }
    number = 0;
    for (Object index : table.list("indexes")) {
      builder.index(index(index, "index " + ++number + " of table " + Errors.quote(name)));
    }
    return builder.build();
  }

  private static AuditLevel audit(String word) {
    for (AuditLevel level : AuditLevel.values()) {
      if (level.toString().equals(word)) {
        return level;
      }
    }
    throw new InvalidValueException(
        Errors.quote(word) + " is not an audit level", "Use keys, private or versions");
  }

  private static Column column(@Nullable Object tree, String table, int number, boolean snapshot) {
    JsonObject json =
        JsonObject.of(
            tree,
            "column " + number + " of table " + Errors.quote(table),
            "name",
            "type",
            "not_null",
            "default",
            "renamed_from",
            "default_sql",
            "generated_sql");
    String name = json.text("name");
    try {
      Column column = Column.of(name, ColumnType.parse(json.text("type")));
      column = json.flag("not_null") ? column.notNull() : column;
      Object value = json.get("default");
      if (value != null) {
        boolean wrapped = snapshot && value instanceof Map;
        column =
            column.withDefault(
                wrapped
                    ? Json.parse(JsonObject.of(value, "the default", "json").text("json"))
                    : value);
      }
      column = with(column, json.optionalText("renamed_from"), Column::renamedFrom);
      column = with(column, json.optionalText("default_sql"), Column::withDefaultSql);
      return with(column, json.optionalText("generated_sql"), Column::withGeneratedSql);
    } catch (InvalidValueException invalidValue) {
      throw invalidValue
          .during("declare column " + Errors.quote(name) + " of table " + Errors.quote(table))
          .with("table", table)
          .with("column", name);
    }
  }

  private static Index index(@Nullable Object tree, String place) {
    JsonObject json =
        JsonObject.of(tree, place, "name", "columns", "unique", "expressions", "where_sql");
    Index index =
        Index.of(json.text("name"), json.texts("columns"))
            .withExpressions(json.texts("expressions"));
    return with(
        json.flag("unique") ? index.unique() : index,
        json.optionalText("where_sql"),
        Index::withWhereSql);
  }

  private static <T> T with(T part, @Nullable String text, BiFunction<T, String, T> set) {
    return text == null ? part : set.apply(part, text);
  }
}
