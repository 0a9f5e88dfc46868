package dev.varve.contract.internal.apply;

import dev.varve.contract.internal.files.LockMismatch;
import dev.varve.contract.internal.files.LockMissing;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.migrations.internal.Inspection;
import dev.varve.migrations.internal.Migration;
import dev.varve.migrations.internal.MigrationFailure;
import dev.varve.migrations.internal.Replay;
import dev.varve.migrations.internal.Script;
import dev.varve.ports.Time;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlFailure;
import dev.varve.ports.internal.sql.SqlTable;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Applies the pending migrations of a folder to one database. */
public final class Applier {
  private static final long POSTGRES_LOCK = Hash.of("varve migrations apply").leadingLong();

  /** Each try for the lock waits 10 seconds on SQLite and 0.1 on PostgreSQL: ten minutes in all. */
  private static final int SQLITE_TRIES = 60;

  private static final int POSTGRES_TRIES = 6_000;

  /** What was done with one file. */
  public enum Outcome {
    APPLIED,
    /** Applied, but not as one transaction. */
    APPLIED_IN_STEPS,
    /** Recorded without being run. */
    MARKED
  }

  private final SqlDatabase database;
  private final Supplier<SqlDatabase> turnstile;
  private final Time time;
  private final boolean sqlite;

  /**
   * Works on one connection, which holds PostgreSQL's lock until it is closed.
   *
   * @param lockDatabase opens an empty SQLite database that all runners share. Its write lock
   *     stands in for that of the real one while a file runs outside a transaction.
   */
  public Applier(SqlDatabase database, Supplier<SqlDatabase> turnstile, Time time) {
    this.database = database;
    this.turnstile = turnstile;
    this.time = time;
    sqlite = database.dialect() == Dialect.SQLITE;
  }

  /** What keeps a folder from being applied: its lock is missing, or does not match. */
  public static List<Finding> lockFindings(Project project) {
    return Stream.concat(
            new LockMismatch().check(project).stream(), new LockMissing().check(project).stream())
        .toList();
  }

  /**
   * Runs what is pending, in order, and stops at the first failure.
   *
   * @param markFirst how many migrations, from the first, the database has had by other means
   */
  public void apply(
      Project project, String wranglerTable, int markFirst, BiConsumer<Migration, Outcome> done) {
    if (!sqlite) {
      lockPostgres();
    }
    Journal journal = Journal.of(database, project, wranglerTable);
    List<Applied> states = Applied.of(project.migrations(), journal, database.dialect());
    refuseIfAtOdds(states, markFirst);
    for (int i = 0; i < project.migrations().size(); i++) {
      Migration migration = project.migrations().get(i);
      if (states.get(i).state() == Applied.State.PENDING) {
        Plan plan = i < markFirst ? new Plan(List.of(), true, true) : Plan.of(migration, database);
        if (plan.atomic()
            ? inOneTransaction(migration, plan, journal)
            : inSteps(migration, plan, journal)) {
          done.accept(
              migration,
              i < markFirst
                  ? Outcome.MARKED
                  : plan.atomic() ? Outcome.APPLIED : Outcome.APPLIED_IN_STEPS);
        }
      }
    }
  }

  private void refuseIfAtOdds(List<Applied> states, int markFirst) {
    for (Applied applied : states) {
      if (applied.state() == Applied.State.CHANGED) {
        throw Errors.invalid(
            "apply migrations",
            "the SQL of " + applied.file() + " has changed since this database ran it",
            "Restore it, and make the change in a new migration");
      }
    }
    if (markFirst == 0
        && states.stream().allMatch(applied -> applied.state() == Applied.State.PENDING)) {
      for (SqlTable table : database.tables()) {
        if (Inspection.isBookkeeping(table.name())
            && !table.name().matches("_cf_.*|d1_migrations|_(?:varve_)?migrations")) {
          throw Errors.invalid(
              "apply migrations",
              "another tool keeps this database's record, in "
                  + table.name()
                  + ", so every file would run again",
              "Name the last one that it has had with --mark-applied");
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
      } catch (SqlFailure failure) {
        if (tries == SQLITE_TRIES || !failure.getMessage().contains("locked")) {
          throw failure;
        }
      }
    }
  }

  private boolean inOneTransaction(Migration migration, Plan plan, Journal journal) {
    if (sqlite) {
      database.execute("PRAGMA foreign_keys = " + plan.foreignKeys());
      lockSqlite(database);
    } else {
      database.execute("BEGIN");
    }
    try {
      if (journal.has(migration)) {
        return false;
      }
      plan.statements().stream()
          .filter(s -> !s.begins() && !s.commits())
          .forEach(statement -> Replay.send(database, migration, statement));
      record(migration, journal);
      commit(migration);
      return true;
    } finally {
      rollBack();
    }
  }

  private void commit(Migration migration) {
    Replay.send(database, migration, Script.of("COMMIT", database.dialect()).statements().get(0));
  }

  private boolean inSteps(Migration migration, Plan plan, Journal journal) {
    try (SqlDatabase held = sqlite ? turnstile.get() : null) {
      if (held != null) {
        lockSqlite(held);
        database.execute("PRAGMA foreign_keys = ON");
      }
      if (journal.has(migration)) {
        return false;
      }
      plan.statements().forEach(statement -> Replay.send(database, migration, statement));
      record(migration, journal);
      return true;
    } catch (MigrationFailure failure) {
      String remedy =
          "The file cannot be one transaction, so its earlier statements stand: undo them, and correct this one";
      throw new MigrationFailure(
          failure.code(), failure.file(), failure.line(), failure.why(), remedy);
    } finally {
      rollBack();
    }
  }

  /**
   * Records a migration as applied. First resets any role or setting that the file chose, so that
   * it affects neither this write nor the next file.
   */
  private void record(Migration migration, Journal journal) {
    if (!sqlite) {
      database.execute("RESET ROLE; RESET ALL; SET TimeZone = 'UTC'");
    }
    journal.record(migration, time.now());
  }

  private void rollBack() {
    if (database.inTransaction()) {
      database.execute("ROLLBACK");
    }
  }
}
