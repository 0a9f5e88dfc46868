package dev.varve.conformance.internal.rollout;

import static java.util.Objects.requireNonNull;

import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One release of a random schema line. A column keeps its number through renames, which is how the
 * model knows what each client must see.
 *
 * @param number from 0. Its schema has this version, except that the first has none.
 */
record LineRelease(int number, SortedMap<Integer, LineColumn> columns) {
  static final String TABLE = "line";
  static final String KEY = "id";

  enum ChangeKind {
    ADD,
    ADD_WITH_DEFAULT,
    RENAME,
    RENAME_AND_REUSE_NAME,
    DROP,
    MAKE_UNIQUE,
    NUMBER_TO_TEXT
  }

  /** {@code choice} picks the column. */
  record LineChange(ChangeKind kind, int choice) {}

  /**
   * @param formerName what the schema file gives as {@code renamed_from}
   * @param settled whether it is never renamed or dropped, because its name has meant two columns
   */
  record LineColumn(
      String name,
      @Nullable String formerName,
      boolean text,
      boolean hasDefault,
      boolean unique,
      boolean settled) {
    static LineColumn added(String name, boolean hasDefault, boolean settled) {
      return new LineColumn(name, null, false, hasDefault, false, settled);
    }

    Object value(int number) {
      return text ? Integer.toString(number) : (Object) number;
    }

    @Nullable Object defaultValue() {
      return hasDefault ? value(0) : null;
    }

    LineColumn named(String newName, @Nullable String former, boolean isSettled) {
      return new LineColumn(newName, former, text, hasDefault, unique, isSettled);
    }
  }

  /**
   * The releases that these changes make.
   *
   * @param rolledOut whether the store will know the line. If so, a schema file forgets a rename in
   *     the next release. If not, it keeps it, and no column is renamed twice.
   */
  static List<LineRelease> chain(List<LineChange> changes, boolean rolledOut) {
    SortedMap<Integer, LineColumn> columns = new TreeMap<>();
    columns.put(-2, LineColumn.added("a", false, false));
    columns.put(-1, LineColumn.added("b", false, false));
    List<LineRelease> releases = new ArrayList<>(List.of(new LineRelease(0, columns)));
    for (LineChange change : changes) {
      columns = new TreeMap<>(columns);
      columns.replaceAll(
          (id, column) ->
              rolledOut && !column.settled ? column.named(column.name, null, false) : column);
      apply(change, columns, releases.size());
      releases.add(new LineRelease(releases.size(), columns));
    }
    return releases;
  }

  private static void apply(LineChange change, Map<Integer, LineColumn> columns, int number) {
    String fresh = "c" + number;
    List<Integer> ids =
        columns.keySet().stream().filter(id -> !requireNonNull(columns.get(id)).settled).toList();
    if (ids.isEmpty()
        || change.kind == ChangeKind.ADD
        || change.kind == ChangeKind.ADD_WITH_DEFAULT) {
      columns.put(
          number, LineColumn.added(fresh, change.kind == ChangeKind.ADD_WITH_DEFAULT, false));
      return;
    }
    int id = ids.get(change.choice % ids.size());
    LineColumn old = requireNonNull(columns.get(id));
    switch (change.kind) {
      case DROP -> columns.remove(id);
      case MAKE_UNIQUE ->
          columns.put(
              id,
              new LineColumn(
                  old.name, old.formerName, old.text, old.hasDefault, !old.hasDefault, false));
      case NUMBER_TO_TEXT ->
          columns.put(
              id,
              new LineColumn(old.name, old.formerName, true, old.hasDefault, old.unique, false));
      default -> {
        boolean reuses = change.kind == ChangeKind.RENAME_AND_REUSE_NAME;
        if (old.formerName == null) {
          columns.put(id, old.named(fresh, old.name, reuses));
          if (reuses) {
            columns.put(number, LineColumn.added(old.name, false, true));
          }
        }
      }
    }
  }

  TableSchema schema() {
    TableSchema.Builder schema =
        TableSchema.builder(TABLE).column(KEY, ColumnType.INT32).primaryKey(KEY);
    columns.forEach(
        (id, each) -> {
          Column column = Column.of(each.name, each.text ? ColumnType.TEXT : ColumnType.INT32);
          column = each.hasDefault ? column.withDefault(each.value(0)) : column;
          schema.column(each.formerName == null ? column : column.renamedFrom(each.formerName));
          if (each.unique) {
            schema.index(Index.of("one_" + id, each.name).unique());
          }
        });
    return (number == 0 ? schema : schema.version(number)).build();
  }

  /** The row as a client of this release sees it, given the numbers written to it by column. */
  Row row(int key, Map<Integer, Integer> written) {
    Map<String, @Nullable Object> row = new HashMap<>(Map.of(KEY, key));
    columns.forEach(
        (id, column) -> {
          Integer number = written.get(id);
          row.put(column.name, number == null ? column.defaultValue() : column.value(number));
        });
    return Row.of(row);
  }

  /**
   * Whether this release's client can use a table of that release: each of its columns is there
   * with its type, or is yet to come.
   */
  boolean worksOn(LineRelease table) {
    return columns.entrySet().stream()
        .allMatch(
            column -> {
              LineColumn there = table.columns.get(column.getKey());
              return there == null
                  ? column.getKey() > table.number
                  : there.text == column.getValue().text;
            });
  }
}
