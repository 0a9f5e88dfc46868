package dev.varve.migrations.internal;

import dev.varve.error.ErrorCode;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlFailure;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Runs migrations on a scratch database, statement by statement. */
public final class Replay {
  private final SqlDatabase database;
  private final boolean d1;

  public Replay(SqlDatabase scratch) {
    this(scratch, false);
  }

  /**
   * Replays as one engine or another would.
   *
   * @param d1 whether each file is one transaction whatever it says, so that it cannot turn foreign
   *     keys off
   */
  public Replay(SqlDatabase scratch, boolean d1) {
    database = scratch;
    this.d1 = d1;
  }

  /** Runs a file's up direction. */
  public void run(Migration migration) {
    run(migration, (statement, execute) -> execute.run());
  }

  /**
   * Runs a file's up direction, and lets the caller look before and after each statement.
   *
   * @param around is given each statement, and the action that runs it
   * @throws MigrationFailure if a statement fails or is refused, or a transaction is left open
   */
  public void run(Migration migration, BiConsumer<Statement, Runnable> around) {
    List<Statement> statements = migration.up(database.dialect()).statements();
    boolean wrapped = d1 || needsItsToolsTransaction(statements);
    if (wrapped) {
      database.execute("BEGIN");
    }
    int opened = 1;
    for (Statement statement : statements) {
      opened = statement.begins() ? statement.line() : opened;
      if (!d1 || !(statement.begins() || statement.commits())) {
        around.accept(statement, () -> execute(migration, statement));
      }
    }
    if (wrapped) {
      execute(migration, Script.of("COMMIT", database.dialect()).statements().get(0));
    } else if (database.inTransaction()) {
      throw neverCommitted(migration, opened);
    }
  }

  /** The failure of a file that leaves open the transaction that it begins on this line. */
  public static MigrationFailure neverCommitted(Migration migration, int line) {
    return new MigrationFailure(
        ErrorCode.INVALID_ARGUMENT,
        migration.name(),
        line,
        "its transaction is never committed",
        "Add COMMIT, or check that the file is whole");
  }

  /**
   * Migration tools run a file in a transaction. Returns whether the file has statements that
   * depend on that.
   */
  private boolean needsItsToolsTransaction(List<Statement> statements) {
    return database.dialect() == Dialect.POSTGRESQL
        && statements.stream().noneMatch(Statement::begins)
        && statements.stream()
            .anyMatch(
                s ->
                    s.first().is("LOCK")
                        || s.first().is("SAVEPOINT")
                        || s.head().startsWith("SET", "LOCAL")
                        || s.head().startsWith("SET", "CONSTRAINTS")
                        || (s.first().is("CREATE") && s.tokens().find("ON", "COMMIT") >= 0));
  }

  private void execute(Migration migration, Statement statement) {
    screen(migration, statement, database.dialect());
    if (!Screening.isPassedOver(statement, database.dialect())) {
      send(database, migration, statement);
    }
  }

  /** Refuses a statement that is no SQL, or that would reach beyond its database. */
  public static void screen(Migration migration, Statement statement, Dialect dialect) {
    Optional<String> refusal = Screening.refusal(statement, dialect);
    if (refusal.isPresent()) {
      throw new MigrationFailure(
          ErrorCode.INVALID_ARGUMENT,
          migration.name(),
          statement.line(),
          refusal.get(),
          "Remove it");
    }
  }

  /** Runs one statement as it stands, on any database. */
  public static void send(SqlDatabase database, Migration migration, Statement statement) {
    try {
      String data = statement.copyData();
      if (data == null) {
        database.execute(statement.sql());
      } else {
        database.copyIn(statement.sql(), data);
      }
    } catch (SqlFailure failure) {
      throw failed(migration, statement, failure);
    }
  }

  /** Converts an engine's failure to an exception that gives the file and the line. */
  public static MigrationFailure failed(Migration file, Statement statement, SqlFailure failure) {
    String remedy =
        switch (failure.kind()) {
          case REJECTED -> "Correct the statement";
          case CAPPED -> "Correct the statement, or raise the cap with --max-time or --max-memory";
          case UNAVAILABLE -> "Check the database, and try again";
        };
    MigrationFailure located =
        new MigrationFailure(
            code(failure),
            file.name(),
            statement.lineAt(failure.offset()),
            failure.getMessage(),
            remedy);
    located.addSuppressed(failure);
    return located;
  }

  /** The error that an engine's failure amounts to. */
  public static ErrorCode code(SqlFailure failure) {
    return switch (failure.kind()) {
      case REJECTED -> ErrorCode.INVALID_ARGUMENT;
      case CAPPED -> ErrorCode.TOO_LARGE;
      case UNAVAILABLE -> ErrorCode.UNAVAILABLE;
    };
  }
}
