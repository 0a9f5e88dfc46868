package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Follows columns through one migration: through renames, and through the copy of a rebuild. Pass
 * each executed statement to {@link #follow}, then ask what a column was called before.
 */
public final class ColumnLineage {

  private record Origin(String table, String column) {}

  private final Dialect dialect;

  /** For each table as it is named now, where its columns came from. */
  private final Map<String, Map<String, Origin>> origins = new HashMap<>();

  /** Starts from the tables as they are before the migration. */
  public ColumnLineage(List<SqlTable> before, Dialect dialect) {
    this.dialect = dialect;
    for (SqlTable table : before) {
      for (SqlColumn column : table.columns()) {
        columnsOf(key(table.name()))
            .put(key(column.name()), new Origin(table.name(), column.name()));
      }
    }
  }

  public void follow(SqlStatement statement) {
    SqlTokens head = statement.head();
    int name = head.hasAt(2, "IF", "EXISTS") ? 4 : 2;
    if (head.startsWith("ALTER", "TABLE")) {
      name += head.hasAt(name, "ONLY") ? 1 : 0;
      alter(table(head, name), head.from(head.lastOfName(name) + 1));
    } else if (head.startsWith("DROP", "TABLE")) {
      origins.remove(table(head, name));
    } else if (head.startsWith("INSERT")) {
      copy(statement.opening());
    }
  }

  private void alter(String table, SqlTokens action) {
    Map<String, Origin> columns = columnsOf(table);
    int column = action.hasAt(1, "COLUMN") ? 2 : 1;
    if (action.startsWith("RENAME", "TO")) {
      origins.remove(table);
      String schema = dialect == Dialect.SQLITE ? "" : table.substring(0, table.indexOf('.') + 1);
      origins.put(schema + key(action.get(2)), columns);
    } else if (action.startsWith("RENAME") && action.hasAt(column + 1, "TO")) {
      Origin origin = columns.remove(key(action.get(column)));
      if (origin != null) {
        columns.put(key(action.get(column + 2)), origin);
      }
    } else if (action.startsWith("DROP")) {
      columns.remove(key(action.get(column)));
    }
  }

  /** {@code INSERT INTO a (x, y) SELECT p, q FROM b}, where it copies columns as they are. */
  private void copy(SqlTokens insert) {
    int into = insert.find("INTO") + 1;
    int list = insert.lastOfName(into) + 1;
    SqlTokens select = insert.from(insert.after(list));
    int from = select.find("FROM");
    if (!insert.hasAt(list, "(") || !select.startsWith("SELECT") || from < 0) {
      return;
    }
    Map<String, Origin> source = columnsOf(table(select, from + 1));
    Map<String, Origin> target = columnsOf(table(insert, into));
    List<SqlTokens> targets = insert.group(list).split();
    List<SqlTokens> values = select.slice(1, from).split();
    for (int i = 0; i < targets.size() && targets.size() == values.size(); i++) {
      SqlTokens value = values.get(i);
      int last = value.lastOfName(0);
      boolean plain = value.size() == last + 1 || value.hasAt(last + 1, "AS");
      Origin origin = source.get(key(value.get(last)));
      // In a join, a column of that name may be another table's.
      boolean fromFirst =
          last == 0
              || IntStream.rangeClosed(from + 1, select.lastOfName(from + 1) + 2)
                  .takeWhile(at -> !select.hasAt(at, ",") && !select.hasAt(at, "JOIN"))
                  .anyMatch(at -> key(select.get(at)).equals(key(value.get(last - 2))));
      if (plain && fromFirst && origin != null && value.get(last).kind() != SqlToken.Kind.STRING) {
        target.putIfAbsent(key(targets.get(i).get(0)), origin);
      }
    }
  }

  /** The former name of each column of this table that has a new one. */
  public Map<String, String> formerNames(SqlTable table) {
    return formerNames(table, table.name());
  }

  /** The same, for a table that had another name before the migration. */
  public Map<String, String> formerNames(SqlTable table, String formerTable) {
    Map<String, String> former = new LinkedHashMap<>();
    Map<String, Origin> columns = columnsOf(key(table.name()));
    Set<String> claimed = new HashSet<>();
    for (SqlColumn column : table.columns()) {
      if (new Origin(formerTable, column.name()).equals(columns.get(key(column.name())))) {
        claimed.add(column.name());
      }
    }
    for (SqlColumn column : table.columns()) {
      Origin origin = columns.get(key(column.name()));
      if (origin != null && origin.table.equals(formerTable) && claimed.add(origin.column)) {
        former.put(column.name(), origin.column);
      }
    }
    return former;
  }

  private Map<String, Origin> columnsOf(String table) {
    return origins.computeIfAbsent(table, unseen -> new HashMap<>());
  }

  private String table(SqlTokens tokens, int start) {
    int last = tokens.lastOfName(start);
    String schema = last == start ? "public" : key(tokens.get(last - 2));
    boolean implied = dialect == Dialect.SQLITE || schema.equals("public");
    return (implied ? "" : schema + ".") + key(tokens.get(last));
  }

  private String key(SqlToken name) {
    return name.kind() == SqlToken.Kind.WORD ? SqlToken.fold(name.text()) : key(name.value());
  }

  private String key(String name) {
    return dialect == Dialect.SQLITE ? SqlToken.fold(name) : name;
  }
}
