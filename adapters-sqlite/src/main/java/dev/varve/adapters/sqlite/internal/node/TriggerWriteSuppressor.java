package dev.varve.adapters.sqlite.internal.node;

import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;

/**
 * Stops an application's triggers from writing to chosen tables, while this connection's own
 * statements still can. Before each statement a flag (the gate) is opened. A temporary trigger lets
 * the first row through and closes the gate, so later writes are ignored. Temporary triggers fire
 * before the file's own.
 */
public final class TriggerWriteSuppressor {
  private static final String BODY =
      """
       BEGIN SELECT RAISE(IGNORE) FROM _varve_gate WHERE NOT open;
      UPDATE _varve_gate SET open = 0; END""";

  private final SqlDatabase database;
  private int triggers;

  public TriggerWriteSuppressor(SqlDatabase database) {
    this.database = database;
  }

  public void start(List<SqlTable> tables) {
    if (triggers > 0 || tables.isEmpty()) {
      return;
    }
    database.execute("CREATE TEMP TABLE _varve_gate AS SELECT 0 AS open");
    for (SqlTable table : tables) {
      for (String verb : List.of("INSERT", "UPDATE", "DELETE")) {
        String head = "CREATE TEMP TRIGGER _varve_mute_" + ++triggers + " BEFORE " + verb;
        database.execute(head + " ON " + table.reference() + BODY);
      }
    }
  }

  void allowNextWrite() {
    if (triggers > 0) {
      database.execute("UPDATE temp._varve_gate SET open = 1");
    }
  }

  /**
   * Drops the temporary triggers. They last one transaction, since another connection may drop the
   * tables that they are on.
   */
  public void end() {
    for (int number = 1; number <= triggers; number++) {
      database.execute("DROP TRIGGER temp._varve_mute_" + number);
    }
    if (triggers > 0) {
      database.execute("DROP TABLE temp._varve_gate");
    }
  }

  /** Resets the state after the transaction, whose rollback would have removed the triggers too. */
  public void reset() {
    triggers = 0;
  }
}
