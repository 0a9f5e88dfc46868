package dev.varve.adapters.sqlite.internal.node;

import static dev.varve.ports.spi.sql.SqlDatabase.quote;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.ports.spi.node.NodeTableRows;
import dev.varve.ports.spi.sql.MalformedText;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads and writes the rows of one application table, by primary key. */
public final class SqliteNodeTableRows implements NodeTableRows {
  private static final Pattern OWN_POLICY = Pattern.compile("(?i)\\bON\\s+CONFLICT\\b");

  private final SqlDatabase database;
  private final TriggerWriteSuppressor suppressor;
  private final SqlTable table;
  private final List<String> columns;
  private final String select;
  private final String policy;

  public SqliteNodeTableRows(
      SqlDatabase database,
      TriggerWriteSuppressor suppressor,
      SqlTable table,
      List<String> columns) {
    this.database = database;
    this.suppressor = suppressor;
    this.table = table;
    this.columns = columns;
    select = "SELECT " + names(columns) + " FROM " + table.reference();
    // A table's ON CONFLICT policy could silently skip a row or delete another. OR ABORT also
    // overrides the policy of its triggers' statements, so it is used only on a table that has a
    // policy.
    policy = OWN_POLICY.matcher(table.definition()).find() ? "OR ABORT " : "";
  }

  private static String names(Collection<String> columns) {
    return columns.stream().map(SqlDatabase::quote).collect(Collectors.joining(", "));
  }

  @Override
  public @Nullable Map<String, @Nullable Object> read(List<Object> key) {
    List<@Nullable Object> bound = new ArrayList<>();
    String query = select + where(key, bound);
    List<List<@Nullable Object>> found = database.query(query, bound.toArray());
    if (found.isEmpty()) {
      return null;
    }
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      row.put(columns.get(i), found.get(0).get(i));
    }
    return row;
  }

  @Override
  public void insert(Map<String, @Nullable Object> values) {
    List<@Nullable Object> bound = new ArrayList<>();
    StringJoiner marks = new StringJoiner(", ", " (" + names(values.keySet()) + ") VALUES (", ")");
    values.values().forEach(value -> marks.add(placeholder(value, bound)));
    write("INSERT " + policy + "INTO " + table.reference() + marks, bound);
  }

  @Override
  public void update(List<Object> key, Map<String, @Nullable Object> values) {
    List<@Nullable Object> bound = new ArrayList<>();
    StringJoiner set = new StringJoiner(", ", " SET ", "");
    values.forEach((column, value) -> set.add(quote(column) + " = " + placeholder(value, bound)));
    write("UPDATE " + policy + table.reference() + set + where(key, bound), bound);
  }

  @Override
  public void updateUnchecked(List<Object> key, Map<String, @Nullable Object> values) {
    database.execute("PRAGMA ignore_check_constraints = ON");
    try {
      update(key, values);
    } finally {
      database.execute("PRAGMA ignore_check_constraints = OFF");
    }
  }

  @Override
  public void delete(List<Object> key) {
    List<@Nullable Object> bound = new ArrayList<>();
    write("DELETE FROM " + table.reference() + where(key, bound), bound);
  }

  @Override
  public long count() {
    return SqliteNodeFile.number(database, "SELECT count(*) FROM " + table.reference());
  }

  private void write(String statement, List<@Nullable Object> bound) {
    suppressor.allowNextWrite();
    database.execute(statement, bound.toArray());
  }

  private String where(List<Object> key, List<@Nullable Object> bound) {
    StringJoiner where = new StringJoiner(" AND ", " WHERE ", "");
    for (int i = 0; i < key.size(); i++) {
      where.add(quote(table.primaryKey().get(i)) + " = " + placeholder(key.get(i), bound));
    }
    return where.toString();
  }

  /** A Java string cannot carry bytes that are not UTF-8, so they go as a blob. */
  private static String placeholder(@Nullable Object value, List<@Nullable Object> bound) {
    if (value instanceof MalformedText text) {
      bound.add(HexFormat.of().parseHex(text.hex()));
      return "CAST(? AS TEXT)";
    }
    bound.add(value);
    return "?";
  }
}
