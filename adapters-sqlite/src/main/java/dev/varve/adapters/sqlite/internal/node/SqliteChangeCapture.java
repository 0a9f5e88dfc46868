package dev.varve.adapters.sqlite.internal.node;

import static dev.varve.ports.spi.sql.SqlDatabase.quote;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.ports.spi.node.ChangeCapture;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Captures changes with four triggers on each table. Three log the keys of inserted, updated and
 * deleted rows. The fourth never fires, and lists the columns after {@code UPDATE OF}. SQLite
 * updates that list when a column is renamed and leaves it when one is dropped, which tells a
 * rename from a drop.
 */
public record SqliteChangeCapture(SqlDatabase database) implements ChangeCapture {
  private static final List<String> KINDS = List.of("insert", "update", "delete", "columns");
  private static final Pattern NAME = Pattern.compile("_varve_(\\d{1,9})_([a-z]+)");
  private static final Pattern LISTED = Pattern.compile("\\G(?:OF|,) \"((?:[^\"]++|\"\")*+)\"");

  @Override
  public List<InstalledTriggers> installed() {
    Map<Integer, List<String>> tables = new TreeMap<>();
    Map<Integer, List<String>> columns = new HashMap<>();
    for (List<@Nullable Object> trigger :
        database.query(
            "SELECT name, tbl_name, sql FROM main.sqlite_schema WHERE type = 'trigger'")) {
      Matcher name = NAME.matcher(String.valueOf(trigger.get(0)));
      if (name.matches()) {
        int id = Integer.parseInt(name.group(1));
        tables.computeIfAbsent(id, first -> new ArrayList<>()).add(String.valueOf(trigger.get(1)));
        if (name.group(2).equals("columns")) {
          columns.put(id, listed(String.valueOf(trigger.get(2))));
        }
      }
    }
    List<InstalledTriggers> installed = new ArrayList<>();
    tables.forEach(
        (id, on) ->
            installed.add(
                new InstalledTriggers(
                    id,
                    on.get(0),
                    columns.getOrDefault(id, List.of()),
                    Collections.frequency(on, on.get(0)) == KINDS.size())));
    return installed;
  }

  private static List<String> listed(String definition) {
    return LISTED
        .matcher(definition.substring(Math.max(0, definition.indexOf("OF "))))
        .results()
        .map(column -> column.group(1).replace("\"\"", "\""))
        .toList();
  }

  @Override
  public void install(int id, SqlTable table, List<String> columns) {
    List<String> key = table.primaryKey();
    widenLog(key.size());
    String on = " ON " + quote(table.name());
    String moved =
        key.stream()
            .map(
                column ->
                    "OLD." + quote(column) + " IS NOT NEW." + quote(column) + " COLLATE BINARY")
            .collect(Collectors.joining(" OR ", " WHERE ", ""));
    String ofOld = log(id, Cause.WRITE, "OLD.", key);
    String ofNew = log(id, Cause.WRITE, "NEW.", key);
    String listed = columns.stream().map(SqlDatabase::quote).collect(Collectors.joining(", "));
    create(id, "insert", "INSERT" + on, ofNew);
    create(id, "update", "UPDATE" + on, ofOld + moved + "; " + ofNew);
    create(id, "delete", "DELETE" + on, ofOld);
    create(id, "columns", "UPDATE OF " + listed + on + " WHEN 0", "SELECT 0");
  }

  private void create(int id, String kind, String after, String body) {
    database.execute(
        "CREATE TRIGGER " + name(id, kind) + " AFTER " + after + " BEGIN " + body + "; END");
  }

  private static String name(int id, String kind) {
    return SqliteNodeFile.PREFIX + id + "_" + kind;
  }

  private static String log(int id, Cause cause, String row, List<String> key) {
    StringBuilder columns = new StringBuilder("id, cause");
    StringBuilder values = new StringBuilder(id + ", '" + cause + "'");
    for (int i = 0; i < key.size(); i++) {
      columns.append(", k").append(i + 1);
      values.append(", ").append(row).append(quote(key.get(i)));
    }
    return "INSERT INTO _varve_log (" + columns + ") SELECT " + values;
  }

  private void widenLog(int keyColumns) {
    for (int width = width() + 1; width <= keyColumns; width++) {
      database.execute("ALTER TABLE _varve_log ADD COLUMN k" + width);
    }
  }

  private int width() {
    return (int)
        SqliteNodeFile.number(database, "SELECT count(*) - 3 FROM pragma_table_info('_varve_log')");
  }

  @Override
  public void uninstall(int id) {
    KINDS.forEach(kind -> database.execute("DROP TRIGGER IF EXISTS main." + name(id, kind)));
  }

  @Override
  public void logEveryRow(int id, SqlTable table, Cause cause) {
    widenLog(table.primaryKey().size());
    database.execute(
        log(id, cause, "t.", table.primaryKey()) + " FROM " + table.reference() + " t");
  }

  @Override
  public List<LoggedChange> after(long position, int most) {
    return database
        .query(
            "SELECT * FROM _varve_log WHERE position > ? ORDER BY position LIMIT ?", position, most)
        .stream()
        .map(
            line ->
                new LoggedChange(
                    (Long) Objects.requireNonNull(line.get(0)),
                    ((Long) Objects.requireNonNull(line.get(1))).intValue(),
                    Cause.valueOf(String.valueOf(line.get(2))),
                    line.subList(3, line.size())))
        .toList();
  }

  @Override
  public void deleteLogAfter(long position) {
    database.execute("DELETE FROM _varve_log WHERE position > ?", position);
  }

  @Override
  public long logSize() {
    return SqliteNodeFile.number(database, "SELECT count(*) FROM _varve_log");
  }

  @Override
  public void deleteLogThrough(long position) {
    database.execute("DELETE FROM _varve_log WHERE position <= ?", position);
  }

  @Override
  public void deleteLogOfTable(int id) {
    database.execute("DELETE FROM _varve_log WHERE id = ?", id);
  }

  @Override
  public void deleteRescanOfTable(int id) {
    database.execute("DELETE FROM _varve_log WHERE id = ? AND cause = ?", id, Cause.RESCAN.name());
  }

  @Override
  public void moveLog(int fromId, int toId) {
    database.execute("UPDATE _varve_log SET id = ? WHERE id = ?", toId, fromId);
  }
}
