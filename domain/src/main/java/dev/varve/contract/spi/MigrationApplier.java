package dev.varve.contract.spi;

import dev.varve.contract.internal.apply.MigrationHistoryTable;
import dev.varve.contract.internal.apply.MigrationRunner;
import dev.varve.contract.internal.files.LockMismatchRule;
import dev.varve.contract.internal.files.LockMissingRule;
import dev.varve.error.spi.Errors;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.Time;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The entry point for applying a project's migrations to a user's database, and for its status. */
public final class MigrationApplier {
  /** The table in which wrangler records migrations, unless its configuration names another. */
  public static final String WRANGLER_TABLE = MigrationHistoryTable.WRANGLER;

  private final MigrationProject project;
  private final int marked;

  private MigrationApplier(MigrationProject project, int marked) {
    this.project = project;
    this.marked = marked;
  }

  /**
   * Checks that the project may be applied, before any database is opened.
   *
   * @param markApplied the last migration to record without running it, if another tool has run
   *     some
   */
  public static MigrationApplier of(MigrationProject project, @Nullable String markApplied) {
    project.folder().requireOnlyUp(project.contract().engine().dialect());
    List<LintFinding> unlocked = lockFindings(project);
    if (!unlocked.isEmpty()) {
      LintFinding first = unlocked.get(0);
      String why =
          first.rule().id()
              + " in "
              + first.location().file()
              + ". "
              + withoutStop(first.message());
      throw Errors.invalid("apply migrations", why, withoutStop(first.fix()));
    }
    if (markApplied == null) {
      return new MigrationApplier(project, 0);
    }
    int index =
        project.migrations().stream().map(MigrationFile::name).toList().indexOf(markApplied);
    if (index < 0) {
      throw Errors.invalid(
          "mark " + Errors.quote(markApplied) + " as applied",
          "the folder has no such migration",
          "Give its name as the lock has it");
    }
    return new MigrationApplier(project, index + 1);
  }

  /** What keeps a folder from being applied: its lock is missing, or does not match. */
  public static List<LintFinding> lockFindings(MigrationProject project) {
    return Stream.concat(
            new LockMismatchRule().check(project).stream(),
            new LockMissingRule().check(project).stream())
        .toList();
  }

  /** The folder's migrations in order, then those that only the database knows. */
  public static List<MigrationStatus> status(
      MigrationProject project, SqlDatabase database, String wranglerTable) {
    return MigrationStatus.of(
        project.migrations(),
        MigrationHistoryTable.of(database, project, wranglerTable),
        database.dialect());
  }

  /**
   * Runs what is pending, in order, and stops at the first failure.
   *
   * @param lockDatabase opens an empty SQLite database that all runners share
   */
  public void apply(
      SqlDatabase database,
      Supplier<SqlDatabase> lockDatabase,
      Time time,
      String wranglerTable,
      BiConsumer<MigrationFile, ApplyOutcome> done) {
    if (database.dialect() != project.contract().engine().dialect()) {
      refusePostgresOnSqlite(database);
      // What counts as a comment depends on the dialect.
      project.folder().requireOnlyUp(database.dialect());
    }
    new MigrationRunner(database, lockDatabase, time).apply(project, wranglerTable, marked, done);
  }

  private void refusePostgresOnSqlite(SqlDatabase database) {
    Optional<String> evidence = project.folder().postgresEvidence();
    if (database.dialect() == Dialect.SQLITE && evidence.isPresent()) {
      throw Errors.invalid(
          "apply migrations to a SQLite file",
          "they are PostgreSQL: " + evidence.get(),
          "Give a postgresql:// URL, or set engine = \"sqlite\" in varve.toml");
    }
  }

  private static String withoutStop(String sentence) {
    return sentence.replaceFirst("\\.$", "");
  }
}
