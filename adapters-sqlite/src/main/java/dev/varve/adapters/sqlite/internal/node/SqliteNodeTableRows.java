package dev.varve.adapters.sqlite.internal.node;

import static dev.varve.ports.spi.sql.SqlDatabase.quote;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.ports.spi.node.NodeTableRows;
import dev.varve.ports.spi.sql.MalformedText;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
  private final List<String> keyCollations;

  /** For each key column, what makes it compare as the primary key does; usually nothing. */
  private final List<String> collates = new ArrayList<>();

  private final Map<List<String>, String> inserts = new HashMap<>();
  private final String selectByKey;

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
    keyCollations = table.primaryKey().stream().map(this::keyCollation).toList();
    for (int i = 0; i < keyCollations.size(); i++) {
      boolean same = keyCollations.get(i).equalsIgnoreCase(collation(table.primaryKey().get(i)));
      collates.add(same ? "" : " COLLATE " + quote(keyCollations.get(i)));
    }
    selectByKey = select + where(Collections.nCopies(collates.size(), 0L), new ArrayList<>());
  }

  private String collation(String column) {
    return table.columns().stream()
        .filter(one -> one.name().equals(column))
        .flatMap(one -> Stream.ofNullable(one.collation()))
        .findFirst()
        .orElse("BINARY");
  }

  private String keyCollation(String column) {
    List<List<@Nullable Object>> found =
        database.query(
            """
            SELECT upper(x.coll) FROM pragma_index_list(?) i, pragma_index_xinfo(i.name) x
            WHERE i.origin = 'pk' AND x.key AND x.name = ?""",
            table.name(),
            column);
    return found.isEmpty() ? "BINARY" : String.valueOf(found.get(0).get(0));
  }

  @Override
  public List<String> keyCollations() {
    return keyCollations;
  }

  @Override
  public void scan(
      List<String> wanted,
      @Nullable List<Object> after,
      @Nullable List<Object> through,
      int most,
      Consumer<List<@Nullable Object>> visitor) {
    List<String> key = table.primaryKey();
    List<@Nullable Object> bound = new ArrayList<>();
    StringJoiner where = new StringJoiner(" AND ", " WHERE ", "");
    StringJoiner order = new StringJoiner(", ", " ORDER BY ", " LIMIT ?");
    if (after != null) {
      where.add(compareKey(">", after, bound));
    }
    if (through != null) {
      where.add(compareKey("<=", through, bound));
    }
    for (int i = 0; i < key.size(); i++) {
      // The plus keeps SQLite from taking this for the start of the range.
      where.add("+" + quote(key.get(i)) + " IS NOT NULL");
      order.add(quote(key.get(i)) + collates.get(i));
    }
    bound.add(most);
    String selected = names(Stream.concat(key.stream(), wanted.stream()).toList());
    database.forEachRow(
        "SELECT " + selected + " FROM " + table.reference() + where + order, bound, visitor);
  }

  private String compareKey(String operator, List<Object> key, List<@Nullable Object> bound) {
    StringJoiner values = new StringJoiner(", ", " (", ")");
    for (int i = 0; i < key.size(); i++) {
      values.add(placeholder(key.get(i), bound) + collates.get(i));
    }
    return "(" + names(table.primaryKey()) + ") " + operator + values;
  }

  private static String names(Collection<String> columns) {
    return columns.stream().map(SqlDatabase::quote).collect(Collectors.joining(", "));
  }

  @Override
  public @Nullable Map<String, @Nullable Object> read(List<Object> key) {
    List<@Nullable Object> bound = new ArrayList<>();
    List<List<@Nullable Object>> found =
        isPlain(key)
            ? database.query(selectByKey, key.toArray())
            : database.query(select + where(key, bound), bound.toArray());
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
    String statement =
        isPlain(values.values())
            ? inserts.computeIfAbsent(
                List.copyOf(values.keySet()), names -> insertOf(values, new ArrayList<>()))
            : null;
    List<@Nullable Object> bound = new ArrayList<>(statement == null ? List.of() : values.values());
    write(statement == null ? insertOf(values, bound) : statement, bound);
  }

  /** Whether each can be bound to a bare {@code ?}, so that the statement's text can be reused. */
  private static boolean isPlain(Collection<? extends @Nullable Object> values) {
    for (Object value : values) {
      if (value instanceof MalformedText) {
        return false;
      }
    }
    return true;
  }

  private String insertOf(Map<String, @Nullable Object> values, List<@Nullable Object> bound) {
    StringJoiner marks = new StringJoiner(", ", " (" + names(values.keySet()) + ") VALUES (", ")");
    values.values().forEach(value -> marks.add(placeholder(value, bound)));
    return "INSERT " + policy + "INTO " + table.reference() + marks;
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
    if (!table.triggers().isEmpty() && SqliteNodeFile.number(database, "SELECT changes()") == 0) {
      throw new SqlDatabaseException(
          SqlDatabaseException.Kind.REJECTED, "a trigger made the table ignore the write", null);
    }
  }

  private String where(List<Object> key, List<@Nullable Object> bound) {
    StringJoiner where = new StringJoiner(" AND ", " WHERE ", "");
    for (int i = 0; i < key.size(); i++) {
      where.add(
          quote(table.primaryKey().get(i))
              + " = "
              + placeholder(key.get(i), bound)
              + collates.get(i));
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
