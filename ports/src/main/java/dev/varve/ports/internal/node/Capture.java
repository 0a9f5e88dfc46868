package dev.varve.ports.internal.node;

import dev.varve.ports.internal.sql.SqlTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Captures changes to an application's SQLite tables, with triggers that log the primary key of each written row in the writer's own transaction. The triggers never stop the application from dropping a column outside the key. */
public interface Capture {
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
   * @param columns the columns that they were installed with, in that order, under their latest names
   * @param whole whether all the triggers still exist
   */
  record Installed(int id, String table, List<String> columns, boolean whole) {}

  /**
   * One entry of the change log.
   *
   * @param key padded with nulls to the width of the widest key
   */
  record Logged(long position, int id, Cause cause, List<@Nullable Object> key) {}

  List<Installed> installed();

  void install(int id, SqlTable table, List<String> columns);

  void uninstall(int id);

  void logEveryRow(int id, SqlTable table, Cause cause);

  List<Logged> oldest(int most);

  long logged();

  void forgetThrough(long position);

  void forgetTable(int id);
}
