package dev.varve.app.commands.migrations;

import dev.varve.app.files.PrivateFiles;
import dev.varve.app.sources.Databases;
import dev.varve.app.sources.ScratchOptions;
import dev.varve.error.internal.Errors;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlEngine;
import dev.varve.ports.internal.sql.SqlFailure;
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
    boolean unborn =
        access == SqlEngine.Access.READ
            && !Databases.isPostgres(argument)
            && !Files.exists(Databases.file(argument));
    try (SqlDatabase database =
        unborn ? new ScratchOptions().open() : Databases.open(argument, access)) {
      return work.apply(database);
    } catch (SqlFailure failure) {
      throw Databases.failed("use", argument, failure);
    }
  }

  /**
   * Opens an empty SQLite file beside the database. Processes that apply migrations lock this file
   * to take turns.
   */
  SqlDatabase turnstile() {
    try {
      return Databases.open(
          Databases.file(argument).toRealPath() + "-migrating", SqlEngine.Access.WRITE);
    } catch (IOException e) {
      throw Errors.invalid("lock " + argument, PrivateFiles.reason(e), "Check the path");
    }
  }
}
