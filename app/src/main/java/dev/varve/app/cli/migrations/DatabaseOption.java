package dev.varve.app.cli.migrations;

import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.UserDatabases;
import dev.varve.lint.spi.text.FileErrors;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.util.function.Function;
import picocli.CommandLine.Option;

/**
 * The {@code --db} option, which names the user's own SQLite or PostgreSQL database, as a picocli
 * mixin.
 */
final class DatabaseOption {
  @Option(
      names = "--db",
      required = true,
      paramLabel = "FILE|URL",
      description = "A SQLite file, or a PostgreSQL URL.")
  private String argument = "";

  /**
   * Opens the database and runs {@code work} on it. With {@code READ} access, a missing SQLite file
   * is treated as an empty database.
   */
  <T> T use(SqlEngine.Access access, Function<SqlDatabase, T> work) {
    boolean missing =
        access == SqlEngine.Access.READ
            && !UserDatabases.isPostgres(argument)
            && !Files.exists(UserDatabases.file(argument));
    try (SqlDatabase database =
        missing
            ? new ScratchOptions().databases().open(Dialect.SQLITE)
            : UserDatabases.open(argument, access)) {
      return work.apply(database);
    } catch (SqlDatabaseException failure) {
      throw UserDatabases.failed("use", argument, failure);
    }
  }

  /**
   * Opens an empty SQLite file beside the database. Processes that apply migrations lock this file
   * to take turns.
   */
  SqlDatabase openLockFile() {
    try {
      return UserDatabases.open(
          UserDatabases.file(argument).toRealPath() + "-migrating", SqlEngine.Access.WRITE);
    } catch (IOException e) {
      throw Errors.invalid("lock " + argument, FileErrors.reason(e), "Check the path");
    }
  }
}
