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
record Release(int version, Map<Release.Part, Column> columns) {
  static final String TABLE = "items";

  /** A column's identity, which stays the same across renames. */
  enum Part {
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
  enum Change {
    ADD_COLUMN,
    ADD_COLUMN_WITH_DEFAULT,
    RENAME_COLUMN_AND_REUSE_ITS_NAME,
    RENAME_KEY,
    WIDEN,
    DROP_COLUMN
  }

  /** The first release, and those that these changes make of it. */
  static List<Release> chain(List<Change> changes) {
    Map<Part, Column> first = new EnumMap<>(Part.class);
    first.put(Part.KEY, Column.of("id", ColumnType.INT64).notNull());
    first.put(Part.TITLE, Column.of("title", ColumnType.TEXT));
    first.put(Part.COUNT, Column.of("count", ColumnType.INT32));
    first.put(Part.LEGACY, Column.of("legacy", ColumnType.TEXT));
    List<Release> chain = new ArrayList<>(List.of(new Release(1, first)));
    for (Change change : changes) {
      Release last = chain.get(chain.size() - 1);
      Release next = last.after(change);
      chain.add(next);
      if (change == Change.RENAME_COLUMN_AND_REUSE_ITS_NAME) {
        chain.add(next.with(Part.HEADING, Column.of("title", ColumnType.TEXT)));
      }
    }
    return chain;
  }

  private Release after(Change change) {
    return switch (change) {
      case ADD_COLUMN -> with(Part.NOTE, Column.of("note", ColumnType.TEXT));
      case ADD_COLUMN_WITH_DEFAULT ->
          with(Part.COLOUR, Column.of("colour", ColumnType.TEXT).notNull().withDefault("grey"));
      case RENAME_COLUMN_AND_REUSE_ITS_NAME ->
          with(Part.TITLE, Column.of("name", ColumnType.TEXT).renamedFrom("title"));
      case RENAME_KEY ->
          with(Part.KEY, Column.of("number", ColumnType.INT64).notNull().renamedFrom("id"));
      case WIDEN -> with(Part.COUNT, Column.of("count", ColumnType.INT64));
      case DROP_COLUMN -> with(Part.LEGACY, null);
    };
  }

  private Release with(Part part, @Nullable Column column) {
    Map<Part, Column> next = new EnumMap<>(Part.class);
    columns.forEach(
        (kept, old) -> next.put(kept, old.previousName() == null ? old : withoutRename(old)));
    next.compute(part, (same, old) -> column);
    return new Release(version + 1, next);
  }

  private static Column withoutRename(Column column) {
    Column plain = Column.of(column.name(), column.type());
    return column.isNotNull() ? plain.notNull() : plain;
  }

  Column column(Part part) {
    return Objects.requireNonNull(columns.get(part));
  }

  TableSchema schema() {
    TableSchema.Builder schema = TableSchema.builder(TABLE).version(version);
    columns.values().forEach(schema::column);
    return schema.primaryKey(column(Part.KEY).name()).build();
  }

  /** Values by column role, as a row of this release. */
  Row row(Map<Part, Object> values) {
    Map<String, Object> row = new LinkedHashMap<>();
    values.forEach((part, value) -> row.put(column(part).name(), value));
    return Row.of(row);
  }
}
