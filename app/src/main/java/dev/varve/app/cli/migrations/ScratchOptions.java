package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.DurationArguments;
import dev.varve.app.input.sources.UserDatabases;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.tenancy.spi.ByteSizes;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that choose the scratch database for running untrusted SQL, and its time and memory
 * limits, as a picocli mixin.
 */
public final class ScratchOptions {
  @Option(
      names = "--dev-url",
      paramLabel = "URL",
      description =
          "The SQL is PostgreSQL: run it in a scratch database on this throwaway server. Default: start a temporary one.")
  private @Nullable String devUrl;

  @Option(
      names = "--max-time",
      paramLabel = "DURATION",
      description =
          "Stop the SQL after this long in all. Default: 30s, not counting the first second of each statement.")
  private @Nullable String maxTime;

  @Option(
      names = "--max-memory",
      paramLabel = "SIZE",
      description =
          "Stop SQLite's SQL past this much memory, such as 2GiB. A bare number is MiB. Default: 512MiB.")
  private @Nullable String maxMemory;

  /** The project on the engine that will run it: {@code --dev-url} always means PostgreSQL. */
  public MigrationProject onEngine(MigrationProject project) {
    return devUrl == null
        ? project
        : new MigrationProject(
            project.folder(),
            project.contract().on(TargetEngine.POSTGRESQL),
            project.lock(),
            project.base(),
            project.body());
  }

  /**
   * Tells the user where a project will run, if that may be a surprise, and what will be skipped.
   *
   * @return a maker of scratch databases for it
   */
  public Supplier<SqlDatabase> announce(CommandContext call, MigrationProject project) {
    Dialect dialect = project.contract().engine().dialect();
    project
        .unchecked()
        .forEach(place -> call.notices().warn(place + " is skipped, so it is unchecked."));
    if (dialect == Dialect.SQLITE) {
      project
          .folder()
          .postgresEvidence()
          .ifPresent(
              sign ->
                  call.notices()
                      .warn(
                          "This runs on SQLite, as the settings say, but looks like PostgreSQL: "
                              + sign
                              + "."));
    } else if (devUrl == null) {
      call.notices()
          .note(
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
      return UserDatabases.engine(dialect).scratch(devUrl, limits());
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

  private ScratchLimits limits() {
    Duration time =
        maxTime == null ? ScratchLimits.DEFAULT.time() : DurationArguments.parse(maxTime);
    long memory = maxMemory == null ? ScratchLimits.DEFAULT.memoryBytes() : bytes(maxMemory);
    if (time.toSeconds() < 1 || time.toDays() > 365 || memory < VarveLimits.MIB) {
      throw Errors.invalid(
          "cap the SQL",
          "a cap is out of range",
          "Give --max-time from 1s to 365d, and --max-memory from 1MiB");
    }
    return maxTime == null
        ? new ScratchLimits(time, memory, ScratchLimits.DEFAULT.freePerCall())
        : new ScratchLimits(time, memory);
  }

  private static long bytes(String size) {
    return ByteSizes.parse(size.matches("[0-9]+") ? size + "MiB" : size)
        .orElseThrow(
            () ->
                Errors.invalid(
                    "use --max-memory " + Errors.quote(size),
                    "it is not a size",
                    "Give one such as 256MiB or 2GB"));
  }
}
