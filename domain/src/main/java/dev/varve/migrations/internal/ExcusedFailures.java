package dev.varve.migrations.internal;

import dev.varve.error.ErrorCode;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.function.Predicate;

/** Lets a file carry on after a statement that fails, where a waiver comment excuses that. */
public final class ExcusedFailures {
  private final SqlDatabase database;
  private final Predicate<SqlStatement> excused;
  private final boolean needsSavepoints;

  /**
   * Works on one file.
   *
   * @param excused asked only about a statement that has failed
   */
  public ExcusedFailures(
      SqlDatabase database, MigrationFile file, Predicate<SqlStatement> excused) {
    this.database = database;
    this.excused = excused;
    // Savepoints cost round trips, so only a file that may waive a failure gets them.
    needsSavepoints =
        database.dialect() == Dialect.POSTGRESQL
            && SqlToken.fold(file.text()).contains("sql-error");
  }

  /** Does the work for one statement, and throws its failure unless that is excused. */
  public void run(SqlStatement statement, Runnable work) {
    boolean saved =
        needsSavepoints
            && !statement.controlsTransaction()
            && !statement.head().startsWith("SET", "TRANSACTION")
            && database.inTransaction();
    if (saved) {
      database.execute("SAVEPOINT varve_statement");
    }
    try {
      work.run();
    } catch (MigrationFailedException failure) {
      if (!canGoOn(failure, saved) || !excused.test(statement)) {
        throw failure;
      } else if (saved) {
        database.execute("ROLLBACK TO varve_statement");
      }
    }
    if (saved) {
      database.execute("RELEASE varve_statement");
    }
  }

  /**
   * A failure aborts PostgreSQL's transaction unless a savepoint was set, and reaching a time or
   * memory limit makes the database unusable.
   */
  private boolean canGoOn(MigrationFailedException failure, boolean saved) {
    return failure.code() == ErrorCode.INVALID_ARGUMENT
        && (database.dialect() == Dialect.SQLITE || saved || !database.inTransaction());
  }
}
