package dev.varve.ports.spi.node;

import dev.varve.ports.spi.sql.SqlTable;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A node's access to an application's SQLite file, which the application keeps using. For one
 * thread at a time. Every method, here and on the objects that it returns, throws {@link
 * dev.varve.ports.spi.sql.SqlDatabaseException}.
 */
public interface NodeFile extends AutoCloseable {
  /** The application's tables, without Varve's own. Varve's triggers are left out too. */
  List<SqlTable> tables();

  /** The statements that create the application's tables, indexes, views and triggers, in order. */
  List<String> definitions();

  /** Runs one of another file's {@link #definitions}. */
  void define(String statement);

  /** A number that changes when anything writes to the file. Call it outside a transaction. */
  long changeStamp();

  /** Whether the file's path now leads to another file than the one that was opened, or to none. */
  boolean wasReplaced();

  /** A number that changes with any DDL. */
  long schemaCookie();

  /** A number that changes when this table is rebuilt, and may at other times. */
  long rootPage(String table);

  /** Runs {@code work} on one snapshot. */
  <T> T read(Supplier<T> work);

  /** Runs {@code work} with the file's write lock, and commits unless it throws. */
  <T> T write(Supplier<T> work);

  /**
   * Within a write, runs {@code work} behind a savepoint, and rolls back to the savepoint if it
   * throws.
   */
  void atomically(Runnable work);

  /** Whether the file has the table that {@link #notes} needs. */
  boolean isSetUp();

  /** Whether the file has the table to which the triggers of {@link #capture} write. */
  boolean hasChangeLog();

  /** Creates those of Varve's tables that the file lacks. */
  void setUp();

  /** Removes Varve's triggers and tables, and returns whether there were any. */
  boolean tearDown();

  NodeStateStore notes();

  ChangeCapture capture();

  NodeTableRows rows(SqlTable table, List<String> columns);

  /**
   * SQLite's error if a write to this table needs a function, collation or module that only the
   * application has; null if none does. It writes nothing.
   */
  @Nullable String missingExtension(SqlTable table);

  /**
   * Until this write ends, ignores whatever the application's triggers write to these tables. The
   * list must include every table with such a trigger that {@link #rows} will write.
   */
  void suppressTriggerWrites(List<SqlTable> tables);

  /**
   * Replaces the definition of each trigger on this table, until {@link #restoreTriggers} or the
   * end of this write. Returns whether this call changed any.
   */
  boolean rewriteTriggers(SqlTable table, UnaryOperator<String> rewrite);

  /**
   * Returns whether any trigger had been rewritten, in which case the schema cookie has changed.
   */
  boolean restoreTriggers();

  /**
   * Records a discarded change in the table {@code _varve_discarded}, which operators can query.
   */
  void recordLoss(Instant at, String actor, String why, @Nullable String event);

  @Override
  void close();
}
