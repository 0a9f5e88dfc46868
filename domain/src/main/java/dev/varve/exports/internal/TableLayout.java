package dev.varve.exports.internal;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns and the key of one table in the file. Where tenants' schemas differ, it has every
 * column that any of them has, and only the constraints that all of them have.
 */
public final class TableLayout {
  /** One column of the file's table. Its type is loosened if it would change a value. */
  static final class FileColumn {
    final String source;
    final String name;
    SqliteType type;

    private FileColumn(String source, String name, SqliteType type) {
      this.source = source;
      this.name = name;
      this.type = type;
    }
  }

  final String name;
  final @Nullable String tenantColumn;
  final List<TableSchema> schemas;
  final Map<String, FileColumn> columns = new LinkedHashMap<>();

  /** The name by which SQLite's own rowid takes {@code _rowid}; null if a column does, or none. */
  final @Nullable String rowidAlias;

  /**
   * Merges the schemas.
   *
   * @param tenantColumn null for the table of one tenant
   * @param schemas the different schemas that the table has; at least one
   */
  public TableLayout(String name, @Nullable String tenantColumn, List<TableSchema> schemas) {
    this.name = name;
    this.tenantColumn = tenantColumn;
    this.schemas = schemas;
    Map<String, SqliteType> types = new LinkedHashMap<>();
    boolean keyless = schemas.stream().anyMatch(schema -> schema.primaryKey().isEmpty());
    rowidAlias = keyless && tenantColumn == null ? freeRowidAlias(schemas.get(0)) : null;
    if (keyless && rowidAlias == null) {
      types.put(TableSchema.ROW_ID, SqliteType.of(ColumnType.INT64));
    }
    for (TableSchema schema : schemas) {
      for (Column column : schema.columns()) {
        types.merge(column.name(), SqliteType.of(column.type()), SqliteType::sharedWith);
      }
    }
    Map<String, String> names = SqliteNames.ofColumns().claimAll(types.keySet());
    types.forEach(
        (source, type) ->
            columns.put(source, new FileColumn(source, names.getOrDefault(source, source), type)));
  }

  private static @Nullable String freeRowidAlias(TableSchema schema) {
    return Stream.of("rowid", "_rowid_", "oid")
        .filter(id -> schema.columns().stream().noneMatch(c -> SqlToken.sameName(c.name(), id)))
        .findFirst()
        .orElse(null);
  }

  /** The table's name in the catalog. */
  String source() {
    return schemas.get(0).name();
  }

  /** What every schema gives, if they agree and it is not null. */
  <T> Optional<T> agreed(Function<TableSchema, @Nullable T> part) {
    List<@Nullable T> all = schemas.stream().map(part).distinct().toList();
    return Optional.ofNullable(all.size() == 1 ? all.get(0) : null);
  }

  /** The parts, such as checks, that every schema has. */
  <T> List<T> common(Function<TableSchema, List<T>> parts) {
    List<T> common = new ArrayList<>(parts.apply(schemas.get(0)));
    schemas.forEach(schema -> common.retainAll(parts.apply(schema)));
    return common;
  }

  /** The key's columns in the catalog. Empty if rowid is the key, or if tenants' keys differ. */
  List<String> key() {
    return agreed(TableSchema::primaryKey)
        .map(key -> key.isEmpty() && rowidAlias == null ? List.of(TableSchema.ROW_ID) : key)
        .orElse(List.of());
  }

  boolean isNotNull(String column) {
    return key().contains(column)
        || schemas.stream()
            .allMatch(schema -> schema.column(column).filter(Column::isNotNull).isPresent());
  }

  /** These columns of the catalog, by their quoted names in the file. */
  List<String> quoted(List<String> sources) {
    return sources.stream()
        .map(source -> columns.get(source) == null ? source : columns.get(source).name)
        .map(SqlDatabase::quote)
        .toList();
  }

  /** The terms in parentheses, after the tenant column if there is one. */
  String afterTenant(List<String> terms) {
    return Stream.concat(Stream.ofNullable(tenantColumn).map(SqlDatabase::quote), terms.stream())
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
