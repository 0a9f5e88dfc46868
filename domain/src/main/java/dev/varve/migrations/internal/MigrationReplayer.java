package dev.varve.migrations.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.migrations.internal.setup.SettingAdvice;
import dev.varve.migrations.internal.tools.ToolTransaction;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Runs migrations on a scratch database, statement by statement. */
public final class MigrationReplayer {
  private static final int MOST_OBJECTS = 1_000;

  private final SqlDatabase database;
  private final boolean d1;
  private final @Nullable UnprivilegedRunner unprivileged;

  public MigrationReplayer(SqlDatabase scratch) {
    this(scratch, false);
  }

  /**
   * Replays as one engine or another would.
   *
   * @param d1 whether each file is one transaction whatever it says, so that it cannot turn foreign
   *     keys off
   */
  public MigrationReplayer(SqlDatabase scratch, boolean d1) {
    database = scratch;
    this.d1 = d1;
    unprivileged =
        scratch.admin().map(admin -> new UnprivilegedRunner(scratch, admin)).orElse(null);
  }

  /** The roles that the files have used, and that neither they nor the server had created. */
  public List<String> assumedRoles() {
    return unprivileged == null ? List.of() : List.copyOf(unprivileged.assumedRoles());
  }

  /** Runs a file's up direction. */
  public void run(MigrationFile migration) {
    run(migration, migration.up(database.dialect()), (statement, execute) -> execute.run());
  }

  /**
   * Runs a file's up direction, and lets the caller look before and after each statement. A skipped
   * statement is left out.
   *
   * @param script the up direction, which the caller has split already
   * @param around is given each statement, and the action that runs it
   * @throws MigrationFailedException if a statement fails or is refused, or a transaction is left
   *     open
   */
  public void run(
      MigrationFile migration, SqlScript script, BiConsumer<SqlStatement, Runnable> around) {
    SessionSettings settings = new SessionSettings(database, migration);
    replay(migration, script, around);
    settings.restore();
  }

  /** Runs a setup file. What it sets for the session stays set. */
  public void runSetup(MigrationFile file) {
    replay(file, file.up(database.dialect()), (statement, execute) -> execute.run());
  }

  private void replay(
      MigrationFile migration, SqlScript script, BiConsumer<SqlStatement, Runnable> around) {
    List<SqlStatement> statements =
        script.statements().stream().filter(s -> !migration.skips(s)).toList();
    Optional<ToolTransaction> byTool = d1 ? Optional.empty() : migration.toolTransaction();
    boolean wrapped = d1 || byTool.isPresent() || isWrappedByApply(script);
    if (wrapped) {
      database.execute("BEGIN");
    }
    int opened = 1;
    for (SqlStatement statement : statements) {
      opened = statement.begins() ? statement.line() : opened;
      if (d1 && statement.controlsTransaction()) {
        // D1 refuses the statement. Lint reports that, and goes on to check the rest.
        around.accept(statement, () -> {});
      } else if (byTool.isPresent()) {
        around.accept(statement, () -> executeWithin(byTool.get(), migration, statement));
      } else {
        around.accept(statement, () -> execute(migration, statement));
      }
    }
    if (byTool.isPresent() && database.dialect() == Dialect.SQLITE && !database.inTransaction()) {
      throw new MigrationFailedException(
          ErrorCode.INVALID_ARGUMENT,
          migration.name(),
          statements.get(statements.size() - 1).line(),
          "it ends the transaction that " + byTool.get().tool() + " then tries to commit",
          "End the file with BEGIN");
    } else if (wrapped) {
      execute(migration, SqlScript.of("COMMIT", database.dialect()).statements().get(0));
    } else if (database.inTransaction()) {
      throw neverCommitted(migration, opened);
    }
  }

  /** The failure of a file that leaves open the transaction that it begins on this line. */
  public static MigrationFailedException neverCommitted(MigrationFile migration, int line) {
    return new MigrationFailedException(
        ErrorCode.INVALID_ARGUMENT,
        migration.name(),
        line,
        "its transaction is never committed",
        "Add COMMIT, or check that the file is whole");
  }

  /**
   * On PostgreSQL, {@code apply} and most tools run a file in a transaction where they can. A large
   * dump would need more locks in one transaction than a server has.
   */
  private boolean isWrappedByApply(SqlScript script) {
    return database.dialect() == Dialect.POSTGRESQL
        && script.statements().stream().noneMatch(s -> s.begins() || s.commits())
        && script.statements().stream().filter(s -> s.first().is("CREATE")).count() <= MOST_OBJECTS
        && TransactionNeeds.fitsOneTransaction(script);
  }

  /** Runs a statement of a file that its tool wraps, and says so if the transaction is at fault. */
  private void executeWithin(
      ToolTransaction transaction, MigrationFile migration, SqlStatement statement) {
    try {
      if (statement.first().is("VACUUM") && database.inTransaction()) {
        // A scratch database skips VACUUM, so the engine has no chance to refuse it.
        throw new MigrationFailedException(
            ErrorCode.INVALID_ARGUMENT,
            migration.name(),
            statement.line(),
            "VACUUM cannot run inside a transaction",
            transaction.advice());
      }
      execute(migration, statement);
    } catch (MigrationFailedException failure) {
      if (!failure
          .why()
          .matches("(?s).*(?:(?:inside|within) a transaction|unsafe use of new value).*")) {
        throw failure;
      }
      throw failure.withRemedy(transaction.advice());
    }
  }

  private void execute(MigrationFile migration, SqlStatement statement) {
    screen(migration, statement, database.dialect());
    if (StatementFilter.isSkipped(statement, database.dialect())) {
      return;
    }
    try {
      if (unprivileged != null && ServerStatement.of(statement).mayNeedAdmin()) {
        unprivileged.run(statement, ServerStatement.of(statement));
      } else {
        sendAsWritten(database, statement);
      }
    } catch (SqlDatabaseException cause) {
      MigrationFailedException failure = failed(migration, statement, cause);
      throw SettingAdvice.of(failure, statement).map(failure::withRemedy).orElse(failure);
    }
  }

  /**
   * Gives a statement that has failed on a scratch database the roles and extensions that it lacks,
   * if it is one that can reach rows or that later statements can depend on.
   *
   * @return whether it has now run
   */
  public static boolean retryWithAdmin(SqlDatabase scratch, SqlStatement statement) {
    ServerStatement kind = ServerStatement.of(statement);
    if (scratch.admin().isEmpty()
        || !kind.mayNeedAdmin()
        || kind.isAdministrative()
        || kind.tokens().hasAt(1, "POLICY")) {
      return false;
    }
    try {
      new UnprivilegedRunner(scratch, scratch.admin().get()).run(statement, kind);
      return true;
    } catch (SqlDatabaseException failure) {
      if (failure.kind() == SqlDatabaseException.Kind.CAPPED) {
        throw failure;
      }
      return false;
    }
  }

  /** Refuses a statement that is no SQL, or that would reach beyond its database. */
  public static void screen(MigrationFile migration, SqlStatement statement, Dialect dialect) {
    Optional<String> refusal = StatementFilter.refusal(statement, dialect);
    if (refusal.isPresent()) {
      throw new MigrationFailedException(
          ErrorCode.INVALID_ARGUMENT,
          migration.name(),
          statement.line(),
          refusal.get(),
          "Remove it");
    }
  }

  /** Runs one statement as it stands, on any database. */
  public static void send(SqlDatabase database, MigrationFile migration, SqlStatement statement) {
    try {
      sendAsWritten(database, statement);
    } catch (SqlDatabaseException failure) {
      throw failed(migration, statement, failure);
    }
  }

  private static void sendAsWritten(SqlDatabase database, SqlStatement statement) {
    String data = statement.copyData();
    if (data == null) {
      database.execute(statement.sql());
    } else {
      database.copyIn(statement.sql(), data);
    }
  }

  /** Converts an engine's failure to an exception that gives the file and the line. */
  public static MigrationFailedException failed(
      MigrationFile file, SqlStatement statement, SqlDatabaseException failure) {
    String remedy =
        switch (failure.kind()) {
          case REJECTED -> "Correct the statement";
          case CAPPED ->
              "Correct the statement, or raise the cap with "
                  + CallerOption.MAX_TIME.flag()
                  + " or "
                  + CallerOption.MAX_MEMORY.flag();
          case UNAVAILABLE -> "Check the database, and try again";
        };
    MigrationFailedException located =
        new MigrationFailedException(
            Errors.codeOf(failure),
            file.name(),
            statement.lineAt(failure.offset()),
            failure.getMessage(),
            remedy);
    located.addSuppressed(failure);
    return located;
  }
}
