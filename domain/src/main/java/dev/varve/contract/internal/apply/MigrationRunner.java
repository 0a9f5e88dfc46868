package dev.varve.contract.internal.apply;

import dev.varve.contract.spi.ApplyOutcome;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.MigrationStatus;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.migrations.internal.MigrationReplayer;
import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.TableInspector;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.Time;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** Applies the pending migrations of a folder to one database. */
public final class MigrationRunner {
  private static final long POSTGRES_LOCK = Hash.of("varve migrations apply").leadingLong();

  /** Each try for the lock waits 10 seconds on SQLite and 0.1 on PostgreSQL: ten minutes in all. */
  private static final int SQLITE_TRIES = 60;

  private static final int POSTGRES_TRIES = 6_000;

  /** Where node-pg-migrate, Postgrator and Liquibase record what they have applied. */
  private static final Set<String> OTHER_HISTORIES =
      Set.of("pgmigrations", "schemaversion", "databasechangelog");

  private final SqlDatabase database;
  private final Supplier<SqlDatabase> lockDatabase;
  private final Time time;
  private final boolean sqlite;

  /**
   * Works on one connection, which holds PostgreSQL's lock until it is closed.
   *
   * @param lockDatabase opens an empty SQLite database that all runners share. Its write lock
   *     stands in for that of the real one while a file runs outside a transaction.
   */
  public MigrationRunner(SqlDatabase database, Supplier<SqlDatabase> lockDatabase, Time time) {
    this.database = database;
    this.lockDatabase = lockDatabase;
    this.time = time;
    sqlite = database.dialect() == Dialect.SQLITE;
  }

  /**
   * Runs what is pending, in order, and stops at the first failure.
   *
   * @param markFirst how many migrations, from the first, the database has had by other means
   */
  public void apply(
      MigrationProject project,
      String wranglerTable,
      int markFirst,
      BiConsumer<MigrationFile, ApplyOutcome> done) {
    if (!sqlite) {
      lockPostgres();
    }
    MigrationHistoryTable migrationHistoryTable =
        MigrationHistoryTable.of(database, project, wranglerTable);
    List<MigrationStatus> states =
        MigrationStatus.of(project.migrations(), migrationHistoryTable, database.dialect());
    checkHistoryMatches(states, markFirst);
    for (int i = 0; i < project.migrations().size(); i++) {
      MigrationFile migration = project.migrations().get(i);
      if (states.get(i).state() == MigrationStatus.State.PENDING) {
        MigrationRunPlan plan =
            i < markFirst
                ? new MigrationRunPlan(List.of(), true, true)
                : MigrationRunPlan.of(migration, database);
        if (plan.atomic()
            ? inOneTransaction(migration, plan, migrationHistoryTable)
            : inSteps(migration, plan, migrationHistoryTable)) {
          done.accept(
              migration,
              i < markFirst
                  ? ApplyOutcome.MARKED
                  : plan.atomic() ? ApplyOutcome.APPLIED : ApplyOutcome.APPLIED_IN_STEPS);
        }
      }
    }
  }

  private void checkHistoryMatches(List<MigrationStatus> states, int markFirst) {
    for (MigrationStatus status : states) {
      if (status.state() == MigrationStatus.State.CHANGED) {
        throw Errors.invalid(
            "apply migrations",
            "the SQL of " + status.file() + " has changed since this database ran it",
            "Restore it, and make the change in a new migration");
      }
    }
    if (markFirst == 0
        && states.stream()
            .allMatch(
                status ->
                    status.state() == MigrationStatus.State.PENDING
                        && status.appliedAt() == null)) {
      for (SqlTable table : database.tables()) {
        if ((TableInspector.isBookkeeping(table.name())
                || OTHER_HISTORIES.contains(SqlToken.fold(table.name())))
            && !table.name().matches("_cf_.*|d1_migrations|_(?:varve_)?migrations")) {
          throw Errors.invalid(
              "apply migrations",
              "another tool keeps this database's record, in "
                  + table.name()
                  + ", so every file would run again",
              "Name the last one that it has had with " + CallerOption.MARK_APPLIED.flag());
        }
      }
    }
  }

  /**
   * Polls for the advisory lock, because a session blocked inside a statement would hold up the
   * lock holder's CREATE INDEX CONCURRENTLY.
   */
  private void lockPostgres() {
    for (int tries = 0; tries < POSTGRES_TRIES; tries++) {
      if (Objects.equals(
          database.query("SELECT pg_try_advisory_lock(?)", POSTGRES_LOCK).get(0).get(0), true)) {
        return;
      }
      database.execute("SELECT pg_sleep(0.1)");
    }
    throw Errors.cannot(
        ErrorCode.UNAVAILABLE,
        "apply migrations",
        "another runner has held the database for ten minutes",
        "Try again when it is done");
  }

  private static void lockSqlite(SqlDatabase file) {
    for (int tries = 1; ; tries++) {
      try {
        file.execute("BEGIN IMMEDIATE");
        return;
      } catch (SqlDatabaseException failure) {
        if (tries == SQLITE_TRIES || !failure.getMessage().contains("locked")) {
          throw failure;
        }
      }
    }
  }

  private boolean inOneTransaction(
      MigrationFile migration, MigrationRunPlan plan, MigrationHistoryTable migrationHistoryTable) {
    if (sqlite) {
      database.execute("PRAGMA foreign_keys = " + plan.foreignKeys());
      lockSqlite(database);
    } else {
      database.execute("BEGIN");
    }
    try {
      if (migrationHistoryTable.has(migration)) {
        return false;
      }
      plan.statements().stream()
          .filter(s -> !s.begins() && !s.commits())
          .forEach(statement -> MigrationReplayer.send(database, migration, statement));
      record(migration, migrationHistoryTable);
      commit(migration);
      return true;
    } finally {
      rollBack();
    }
  }

  private void commit(MigrationFile migration) {
    MigrationReplayer.send(
        database, migration, SqlScript.of("COMMIT", database.dialect()).statements().get(0));
  }

  private boolean inSteps(
      MigrationFile migration, MigrationRunPlan plan, MigrationHistoryTable migrationHistoryTable) {
    try (SqlDatabase held = sqlite ? lockDatabase.get() : null) {
      if (held != null) {
        lockSqlite(held);
        database.execute("PRAGMA foreign_keys = ON");
      }
      if (migrationHistoryTable.has(migration)) {
        return false;
      }
      plan.statements()
          .forEach(statement -> MigrationReplayer.send(database, migration, statement));
      record(migration, migrationHistoryTable);
      return true;
    } catch (MigrationFailedException failure) {
      String remedy =
          "The file cannot be one transaction, so its earlier statements stand: undo them, and correct this one";
      throw new MigrationFailedException(
          failure.code(), failure.file(), failure.line(), failure.why(), remedy);
    } finally {
      rollBack();
    }
  }

  /**
   * Records a migration as applied. First resets any role or setting that the file chose, so that
   * it affects neither this write nor the next file.
   */
  private void record(MigrationFile migration, MigrationHistoryTable migrationHistoryTable) {
    if (!sqlite) {
      database.execute("RESET ROLE; RESET ALL; SET TimeZone = 'UTC'");
    }
    migrationHistoryTable.record(migration, time.now());
  }

  private void rollBack() {
    if (database.inTransaction()) {
      database.execute("ROLLBACK");
    }
  }
}
