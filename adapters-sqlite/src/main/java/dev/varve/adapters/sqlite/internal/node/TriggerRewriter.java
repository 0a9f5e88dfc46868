package dev.varve.adapters.sqlite.internal.node;

import static dev.varve.ports.spi.sql.SqlDatabase.quote;

import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Changes a table's triggers for part of one transaction, so no other connection sees the change.
 * All the table's triggers are created again each time, which keeps the order in which they fire.
 */
public final class TriggerRewriter {
  private final SqlDatabase database;

  /** By table, its triggers' definitions by name. */
  private final Map<String, Map<String, String>> originals = new HashMap<>();

  public TriggerRewriter(SqlDatabase database) {
    this.database = database;
  }

  public boolean rewrite(String table, UnaryOperator<String> rewrite) {
    if (originals.containsKey(table)) {
      return false;
    }
    Map<String, String> triggers = new LinkedHashMap<>();
    database
        .query(
            """
            SELECT name, sql FROM main.sqlite_schema
            WHERE type = 'trigger' AND tbl_name = ? COLLATE NOCASE ORDER BY rowid""",
            table)
        .forEach(row -> triggers.put(String.valueOf(row.get(0)), String.valueOf(row.get(1))));
    if (triggers.values().stream().allMatch(sql -> sql.equals(rewrite.apply(sql)))) {
      return false;
    }
    originals.put(table, triggers);
    recreate(triggers, rewrite);
    return true;
  }

  public boolean restore() {
    boolean any = !originals.isEmpty();
    originals.values().forEach(triggers -> recreate(triggers, UnaryOperator.identity()));
    originals.clear();
    return any;
  }

  /** Resets the state after the transaction, whose rollback has restored the triggers. */
  public void reset() {
    originals.clear();
  }

  private void recreate(Map<String, String> triggers, UnaryOperator<String> rewrite) {
    triggers.keySet().forEach(name -> database.execute("DROP TRIGGER main." + quote(name)));
    triggers.values().forEach(sql -> database.execute(rewrite.apply(sql)));
  }
}
