package dev.varve.app.cli.imports;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.migrations.ScratchOptions;
import dev.varve.app.cli.migrations.ToolOption;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.input.files.TextFile;
import dev.varve.app.input.projects.ProjectFolder;
import dev.varve.app.input.sources.UserDatabases;
import dev.varve.app.json.JsonValues;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.imports.spi.ImportSource;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine;
import java.nio.file.Files;
import java.util.function.Function;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * The SOURCE argument of {@code catalog import} and {@code catalog drift}: a database, an SQL
 * script or a folder of migrations. A picocli mixin.
 */
public final class SourceArgument {
  @Parameters(
      paramLabel = "SOURCE",
      description =
          "A SQLite file, a .sql script (- is standard input), a folder of migrations, or a PostgreSQL URL.")
  private String argument = "";

  @Mixin private ToolOption tool = new ToolOption();
  @Mixin private ScratchOptions scratch = new ScratchOptions();

  /**
   * Reads the source, and keeps it open while {@code use} runs.
   *
   * @param access how to open it, if it is a database
   */
  public <T> T read(CommandContext call, SqlEngine.Access access, Function<ImportSource, T> use) {
    Function<ImportSource, T> warned = source -> use.apply(warn(call, source));
    try {
      if (UserDatabases.isDatabase(argument)) {
        try (SqlDatabase database = UserDatabases.open(argument, access)) {
          return warned.apply(ImportSource.ofDatabase(database));
        }
      }
      return Files.isDirectory(UserDatabases.path(argument))
          ? folder(call, warned)
          : script(call, warned);
    } catch (SqlDatabaseException failure) {
      throw UserDatabases.failed("read", argument, failure);
    } catch (MigrationFailedException failure) {
      if (scratch.dialect() == Dialect.SQLITE
          && failure.why().matches("(?s).*(syntax error|unrecognized token.*)")) {
        call.notices().note("This ran on SQLite. If it is PostgreSQL, pass --dev-url.");
      }
      throw failure;
    }
  }

  private <T> T script(CommandContext call, Function<ImportSource, T> use) {
    if (argument.matches("(?i).*\\.(?:json|jsonl|csv)")) {
      throw Errors.invalid(
          "read " + argument,
          "it is not a database or SQL",
          "Use `varve catalog ensure` for a schema in JSON, and `varve record put` for rows");
    }
    TextFile file = call.files().named(argument);
    MigrationFile script =
        MigrationFolder.script(
            file.name(), file.readAll(VarveLimits.SQL_FILE_BYTES), tool.name(), scratch.dialect());
    try (SqlDatabase database = scratch.open()) {
      ImportSource source;
      try (ProgressMeter progress = call.notices().progress("Running", "files")) {
        source = ImportSource.ofScript(script, database);
        progress.advance(1);
      }
      return use.apply(source);
    }
  }

  private <T> T folder(CommandContext call, Function<ImportSource, T> use) {
    MigrationFolder folder =
        ProjectFolder.readMigrations(UserDatabases.path(argument), call.files(), tool.name());
    if (folder.migrations().isEmpty()) {
      String hint =
          folder
              .nested()
              .map(path -> ", such as " + UserDatabases.path(argument).resolve(path))
              .orElse("");
      throw Errors.invalid(
          "read " + argument,
          "it holds no migrations",
          "Name the folder that has the .sql files" + hint);
    }
    String layout = JsonValues.word(folder.layout());
    folder
        .passedOver()
        .forEach(
            path ->
                call.notices()
                    .warn(
                        path
                            + " is not run: it is no SQL migration of the "
                            + layout
                            + " layout."));
    try (SqlDatabase database = scratch.open()) {
      ImportSource source;
      try (ProgressMeter progress = call.notices().progress("Running", "migrations")) {
        progress.total(folder.migrations().size());
        source = ImportSource.ofMigrations(folder, database, done -> progress.advance(1));
      }
      return use.apply(source);
    }
  }

  private static ImportSource warn(CommandContext call, ImportSource source) {
    for (String table : source.unreadable()) {
      call.notices()
          .warn(
              "Table "
                  + table
                  + " is left out: it has no columns, or needs a module that is not built in.");
    }
    if (source.pasts().isEmpty()) {
      call.notices().warn("The source has no tables.");
    }
    return source;
  }
}
