package dev.varve.lint.spi;

import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the scratch databases in which a project's untrusted SQL runs.
 *
 * @param devUrl a throwaway PostgreSQL server; null for SQLite, or for a temporary server
 */
public record ScratchDatabases(@Nullable String devUrl, ScratchLimits limits) {
  /** The project on the engine that will run it: {@code --dev-url} always means PostgreSQL. */
  public MigrationProject onEngine(MigrationProject project) {
    return devUrl == null ? project : project.with(project.contract().on(TargetEngine.POSTGRESQL));
  }

  /**
   * Tells the user where a project will run, if that may be a surprise, and what will be skipped.
   *
   * @return a maker of scratch databases for it
   */
  public Supplier<SqlDatabase> announce(MigrationProject project, LintListener listener) {
    Dialect dialect = project.contract().engine().dialect();
    project.unchecked().forEach(place -> listener.warn(place + " is skipped, so it is unchecked."));
    if (dialect == Dialect.SQLITE) {
      project
          .folder()
          .postgresEvidence()
          .ifPresent(
              sign ->
                  listener.warn(
                      "This runs on SQLite, as the settings say, but looks like PostgreSQL: "
                          + sign
                          + "."));
    } else if (devUrl == null) {
      listener.note(
          "The SQL is PostgreSQL, so it runs on a temporary server. To choose one, pass --dev-url.");
    }
    return () -> open(dialect);
  }

  /** A new, empty database, which closing removes. */
  public SqlDatabase open(Dialect dialect) {
    if (devUrl != null && !UserDatabases.isPostgres(devUrl)) {
      throw Errors.invalid(
          "use --dev-url",
          "it is not a PostgreSQL URL",
          "Give postgresql://user@host/db, or leave it out for SQLite");
    }
    try {
      return UserDatabases.engine(dialect).scratch(devUrl, limits);
    } catch (SqlDatabaseException failure) {
      if (devUrl == null && dialect == Dialect.POSTGRESQL) {
        throw Errors.invalid(
            "start a temporary PostgreSQL server",
            failure.getMessage(),
            "Install PostgreSQL, or pass --dev-url with a throwaway server. If the SQL is for SQLite, pass --engine sqlite");
      }
      throw UserDatabases.failed(
          "make a scratch database in", devUrl == null ? "memory" : devUrl, failure);
    }
  }
}
