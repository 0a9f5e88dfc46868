package dev.varve.conformance.internal.rollout;

import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One version of a table's schema in a simulated rolling upgrade.
 *
 * @param columns keyed by their role, which a rename does not change
 */
record SchemaRelease(int version, Map<SchemaRelease.ColumnRole, Column> columns) {
  static final String TABLE = "items";

  /** A column's identity, which stays the same across renames. */
  enum ColumnRole {
    KEY,
    TITLE,
    COUNT,
    LEGACY,
    COLOUR,
    NOTE,
    /** Takes the name that {@link #TITLE} had. */
    HEADING
  }

  /** What one release does to the one before. */
  enum ReleaseChange {
    ADD_COLUMN,
    ADD_COLUMN_WITH_DEFAULT,
    RENAME_COLUMN_AND_REUSE_ITS_NAME,
    RENAME_KEY,
    WIDEN,
    DROP_COLUMN
  }

  /** The first release, and those that these changes make of it. */
  static List<SchemaRelease> chain(List<ReleaseChange> changes) {
    Map<ColumnRole, Column> first = new EnumMap<>(ColumnRole.class);
    first.put(ColumnRole.KEY, Column.of("id", ColumnType.INT64).notNull());
    first.put(ColumnRole.TITLE, Column.of("title", ColumnType.TEXT));
    first.put(ColumnRole.COUNT, Column.of("count", ColumnType.INT32));
    first.put(ColumnRole.LEGACY, Column.of("legacy", ColumnType.TEXT));
    List<SchemaRelease> chain = new ArrayList<>(List.of(new SchemaRelease(1, first)));
    for (ReleaseChange change : changes) {
      SchemaRelease last = chain.get(chain.size() - 1);
      SchemaRelease next = last.after(change);
      chain.add(next);
      if (change == ReleaseChange.RENAME_COLUMN_AND_REUSE_ITS_NAME) {
        chain.add(next.with(ColumnRole.HEADING, Column.of("title", ColumnType.TEXT)));
      }
    }
    return chain;
  }

  private SchemaRelease after(ReleaseChange change) {
    return switch (change) {
      case ADD_COLUMN -> with(ColumnRole.NOTE, Column.of("note", ColumnType.TEXT));
      case ADD_COLUMN_WITH_DEFAULT ->
          with(
              ColumnRole.COLOUR,
              Column.of("colour", ColumnType.TEXT).notNull().withDefault("grey"));
      case RENAME_COLUMN_AND_REUSE_ITS_NAME ->
          with(ColumnRole.TITLE, Column.of("name", ColumnType.TEXT).renamedFrom("title"));
      case RENAME_KEY ->
          with(ColumnRole.KEY, Column.of("number", ColumnType.INT64).notNull().renamedFrom("id"));
      case WIDEN -> with(ColumnRole.COUNT, Column.of("count", ColumnType.INT64));
      case DROP_COLUMN -> with(ColumnRole.LEGACY, null);
    };
  }

  private SchemaRelease with(ColumnRole role, @Nullable Column column) {
    Map<ColumnRole, Column> next = new EnumMap<>(ColumnRole.class);
    columns.forEach(
        (kept, old) -> next.put(kept, old.previousName() == null ? old : withoutRename(old)));
    next.compute(role, (same, old) -> column);
    return new SchemaRelease(version + 1, next);
  }

  private static Column withoutRename(Column column) {
    Column plain = Column.of(column.name(), column.type());
    return column.isNotNull() ? plain.notNull() : plain;
  }

  Column column(ColumnRole role) {
    return Objects.requireNonNull(columns.get(role));
  }

  TableSchema schema() {
    TableSchema.Builder schema = TableSchema.builder(TABLE).version(version);
    columns.values().forEach(schema::column);
    return schema.primaryKey(column(ColumnRole.KEY).name()).build();
  }

  /** Values by column role, as a row of this release. */
  Row row(Map<ColumnRole, Object> values) {
    Map<String, Object> row = new LinkedHashMap<>();
    values.forEach((role, value) -> row.put(column(role).name(), value));
    return Row.of(row);
  }
}
