package dev.varve.ports.internal.node;

import dev.varve.ports.internal.sql.SqlTable;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An application's SQLite file, which the application goes on using. It is for one thread at a
 * time. Every method, here and in its parts, throws {@link
 * dev.varve.ports.internal.sql.SqlFailure}.
 */
public interface NodeFile extends AutoCloseable {
  /** The application's tables, without Varve's own. Varve's triggers are left out too. */
  List<SqlTable> tables();

  /** A number that changes with any DDL. */
  long schemaCookie();

  /** A number that changes when this table is rebuilt, and may at other times. */
  long rootPage(String table);

  /** Runs {@code work} on one snapshot. */
  <T> T read(Supplier<T> work);

  /** Runs {@code work} with the file's write lock, and commits unless it throws. */
  <T> T write(Supplier<T> work);

  /** Within a write, runs {@code work} and undoes it if it throws. */
  void atomically(Runnable work);

  /** Whether the file has Varve's tables, which {@link #notes} and {@link #capture} need. */
  boolean isSetUp();

  void setUp();

  /** Removes Varve's triggers and tables. */
  void tearDown();

  Notes notes();

  Capture capture();

  FileRows rows(SqlTable table, List<String> columns);

  /**
   * Until this write ends, what the application's triggers write to these tables is passed over.
   * They must include every table with such a trigger that {@link #rows} will write.
   */
  void mute(List<SqlTable> tables);

  /** Adds a line to a table that people can query. */
  void recordLoss(Instant at, String actor, String why, @Nullable String event);

  @Override
  void close();
}
