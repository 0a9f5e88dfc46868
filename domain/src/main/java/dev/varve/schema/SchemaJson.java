package dev.varve.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.ValueText;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a schema as JSON: as it was declared, or in the canonical form that is fingerprinted. */
final class SchemaJson {
  /** Part of every snapshot. Any change to what a snapshot holds needs a new number. */
  static final long ALGORITHM = 1;

  private SchemaJson() {}

  static byte[] snapshot(TableSchema schema) {
    Map<String, Object> tree = shared(schema);
    tree.put("algorithm", ALGORITHM);
    tree.put(
        "columns",
        schema.columns().stream()
            .sorted(Comparator.comparing(Column::name))
            .map(SchemaJson::canonical)
            .toList());
    put(
        tree,
        "indexes",
        schema.indexes().stream()
            .sorted(Comparator.comparing(Index::name))
            .map(SchemaJson::tree)
            .toList());
    return JsonWriter.canonical(tree).getBytes(UTF_8);
  }

  static String declared(TableSchema schema) {
    Map<String, Object> tree = shared(schema);
    schema.version().ifPresent(version -> tree.put("version", version));
    tree.put("columns", schema.columns().stream().map(SchemaJson::declared).toList());
    put(tree, "indexes", schema.indexes().stream().map(SchemaJson::tree).toList());
    return JsonWriter.exact(tree);
  }

  private static Map<String, Object> shared(TableSchema schema) {
    Map<String, Object> tree = new HashMap<>();
    tree.put("name", schema.name());
    tree.put("primary_key", schema.primaryKey());
    put(tree, "audit", schema.audit() == AuditLevel.KEYS ? null : schema.audit().toString());
    put(tree, "checks", schema.checks());
    put(tree, "foreign_keys", schema.foreignKeys());
    return tree;
  }

  static Map<String, Object> canonical(Column column) {
    Map<String, Object> tree = new HashMap<>();
    tree.put("name", column.name());
    tree.put("type", column.type().toString());
    tree.put("not_null", column.isNotNull());
    put(tree, "default", ValueText.hashed(column.defaultValue()));
    put(tree, "default_sql", column.defaultSql());
    put(tree, "generated_sql", column.generatedSql());
    return tree;
  }

  private static Map<String, Object> declared(Column column) {
    Map<String, Object> tree = canonical(column);
    tree.computeIfPresent("default", (name, hashed) -> ValueText.tree(column.defaultValue()));
    put(tree, "renamed_from", column.previousName());
    return tree;
  }

  static Map<String, Object> tree(Index index) {
    Map<String, Object> tree = new HashMap<>();
    tree.put("name", index.name());
    tree.put("columns", index.columns());
    tree.put("unique", index.isUnique());
    put(tree, "expressions", index.expressions());
    put(tree, "where_sql", index.whereSql());
    return tree;
  }

  /**
   * What is absent or empty is left out, so that a later optional member changes no fingerprint.
   */
  private static void put(Map<String, Object> tree, String name, @Nullable Object value) {
    if (value != null && !(value instanceof List<?> list && list.isEmpty())) {
      tree.put(name, value);
    }
  }
}
