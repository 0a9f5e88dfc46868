package dev.varve.ports.spi.node;

import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Captures changes to an application's SQLite tables, with triggers that log the primary key of
 * each written row in the writer's own transaction. The triggers never stop the application from
 * dropping a column outside the key.
 */
public interface ChangeCapture {
  /** Why a key is in the log. */
  enum Cause {
    /** The row was inserted, updated or deleted. */
    WRITE,
    /** The row was there before the table was watched. */
    BASELINE,
    /** The row may have been written while the table had no triggers. */
    RESCAN
  }

  /**
   * The triggers that were installed under one id.
   *
   * @param table the current name of the table that they are on
   * @param columns the columns that they were installed with, in that order, under their latest
   *     names
   * @param whole whether all the triggers still exist
   */
  record InstalledTriggers(int id, String table, List<String> columns, boolean whole) {}

  /**
   * One entry of the change log.
   *
   * @param key padded with nulls to the width of the widest key
   */
  record LoggedChange(long position, int id, Cause cause, List<@Nullable Object> key) {}

  List<InstalledTriggers> installed();

  void install(int id, SqlTable table, List<String> columns);

  void uninstall(int id);

  void logEveryRow(int id, SqlTable table, Cause cause);

  default List<LoggedChange> oldest(int most) {
    return after(0, most);
  }

  List<LoggedChange> after(long position, int most);

  long logSize();

  void deleteLogThrough(long position);

  void deleteLogAfter(long position);

  void deleteLogOfTable(int id);

  /** Deletes a table's entries whose cause is {@link Cause#RESCAN}. */
  void deleteRescanOfTable(int id);

  /** Moves the log entries of one id to another. */
  void moveLog(int fromId, int toId);
}
