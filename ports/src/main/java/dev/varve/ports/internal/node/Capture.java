package dev.varve.ports.internal.node;

import dev.varve.ports.internal.sql.SqlTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Triggers that log the key of each row that is written, in the writer's own transaction. They name
 * no other column in a way that would stop it from being dropped.
 */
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
   * @param table where they are now, which is elsewhere if it was renamed
   * @param columns those that they were installed with, in that order, by the names they were last
   *     given
   * @param whole whether none is missing
   */
  record Installed(int id, String table, List<String> columns, boolean whole) {}

  /**
   * One line of the log.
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
