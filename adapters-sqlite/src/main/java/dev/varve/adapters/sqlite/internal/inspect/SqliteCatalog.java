package dev.varve.adapters.sqlite.internal.inspect;

import static java.util.Objects.requireNonNull;

import dev.varve.ports.spi.sql.MalformedText;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.ports.spi.sql.SqlTrigger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the definitions of the tables in a SQLite database's {@code main} schema, through pragmas.
 */
final class SqliteCatalog {
  private static final String TABLES =
      """
      SELECT s.name, s.sql, l.type = 'virtual'
      FROM pragma_table_list AS l JOIN main.sqlite_schema AS s ON s.name = l.name
      WHERE l.schema = 'main' AND s.type = 'table' AND l.type <> 'shadow'
        AND s.name NOT LIKE 'sqlite\\_%' ESCAPE '\\'
      ORDER BY s.name""";
  private static final String NAMED =
      """
      SELECT s.name, s.sql, l.type = 'virtual'
      FROM main.sqlite_schema AS s CROSS JOIN pragma_table_list(s.name) AS l
      WHERE s.type = 'table' AND s.name COLLATE NOCASE IN (?)
        AND l.schema = 'main' AND l.type <> 'shadow' AND s.name NOT LIKE 'sqlite\\_%' ESCAPE '\\'
      ORDER BY s.name""";
  private static final String COLUMNS =
      """
      SELECT name, type, "notnull", dflt_value, pk
      FROM pragma_table_xinfo(?, 'main') WHERE hidden <> 1 ORDER BY cid""";
  private static final String INDEXES =
      """
      SELECT l.name, coalesce(s.sql, ''), l."unique", l.origin = 'pk'
      FROM pragma_index_list(?, 'main') AS l
      LEFT JOIN main.sqlite_schema AS s ON s.name = l.name AND s.type = 'index'
      ORDER BY l.name""";
  private static final String TERMS =
      """
      SELECT name, "desc", nullif(upper(coll), 'BINARY')
      FROM pragma_index_xinfo(?, 'main') WHERE key ORDER BY seqno""";
  private static final String FOREIGN_KEYS =
      """
      SELECT id, "from", "table", "to", on_delete, on_update
      FROM pragma_foreign_key_list(?, 'main') ORDER BY id DESC, seq""";
  private static final String TRIGGERS =
      """
      SELECT name, sql FROM main.sqlite_schema
      WHERE type = 'trigger' AND tbl_name = ? COLLATE NOCASE ORDER BY name""";

  private final SqlDatabase database;

  SqliteCatalog(SqlDatabase database) {
    this.database = database;
  }

  List<SqlTable> tables() {
    return queryRows(TABLES).stream().map(this::table).toList();
  }

  List<SqlTable> tables(Set<String> names) {
    String query = NAMED.replace("?", String.join(", ", Collections.nCopies(names.size(), "?")));
    return queryRows(query, names.toArray()).stream().map(this::table).toList();
  }

  private SqlTable table(PragmaRow table) {
    String name = table.text(0);
    List<PragmaRow> columns = columns(name);
    List<PragmaRow> indexes = queryRows(INDEXES, name);
    // A key that needs no index of its own is the rowid, which is never null.
    boolean rowidKey = indexes.stream().noneMatch(index -> index.flag(3));
    return new SqlTable(
        name,
        "main." + SqlDatabase.quote(name),
        table.text(1),
        table.flag(2),
        columns.stream().map(column -> column(column, rowidKey)).toList(),
        columns.stream()
            .filter(column -> column.flag(4))
            .sorted(Comparator.comparingLong(column -> column.number(4)))
            .map(column -> column.text(0))
            .toList(),
        indexes.stream().filter(index -> !index.flag(3)).map(this::index).toList(),
        foreignKeys(name),
        List.of(),
        queryRows(TRIGGERS, name).stream().map(t -> new SqlTrigger(t.text(0), t.text(1))).toList());
  }

  private List<PragmaRow> columns(String table) {
    try {
      return queryRows(COLUMNS, table);
    } catch (SqlDatabaseException failure) {
      if (failure.getMessage().startsWith("no such module")) {
        return List.of();
      }
      throw failure;
    }
  }

  private static SqlColumn column(PragmaRow column, boolean rowidKey) {
    boolean notNull = column.flag(2) || (rowidKey && column.flag(4));
    return new SqlColumn(
        column.text(0), column.text(1), notNull, column.textOrNull(3), null, null, false);
  }

  private SqlIndex index(PragmaRow index) {
    List<SqlIndex.Term> terms =
        queryRows(TERMS, index.text(0)).stream()
            .map(t -> new SqlIndex.Term(t.textOrNull(0), null, t.flag(1), t.textOrNull(2)))
            .toList();
    return new SqlIndex(index.text(0), index.text(1), index.flag(2), terms, null, List.of());
  }

  private List<SqlForeignKey> foreignKeys(String table) {
    Map<Long, List<PragmaRow>> keys = new LinkedHashMap<>();
    for (PragmaRow part : queryRows(FOREIGN_KEYS, table)) {
      keys.computeIfAbsent(part.number(0), id -> new ArrayList<>()).add(part);
    }
    return keys.values().stream()
        .map(
            parts ->
                new SqlForeignKey(
                    parts.stream().map(part -> part.text(1)).toList(),
                    parts.get(0).text(2),
                    parts.stream().flatMap(part -> Stream.ofNullable(part.textOrNull(3))).toList(),
                    parts.get(0).text(4),
                    parts.get(0).text(5),
                    false))
        .toList();
  }

  private List<PragmaRow> queryRows(String query, Object... parameters) {
    return database.query(query, parameters).stream().map(PragmaRow::new).toList();
  }

  private record PragmaRow(List<@Nullable Object> values) {
    @Nullable String textOrNull(int column) {
      if (values.get(column) instanceof MalformedText) {
        throw new SqlDatabaseException(
            SqlDatabaseException.Kind.REJECTED, "its schema is not valid UTF-8", null);
      }
      return (String) values.get(column);
    }

    String text(int column) {
      return requireNonNull(textOrNull(column));
    }

    long number(int column) {
      return (Long) requireNonNull(values.get(column));
    }

    boolean flag(int column) {
      return number(column) != 0;
    }
  }
}
