package dev.varve.app.sources;

import dev.varve.app.cli.Invocation;
import dev.varve.app.files.TextFile;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Progress;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.imports.internal.Source;
import dev.varve.migrations.internal.Folder;
import dev.varve.migrations.internal.Migration;
import dev.varve.migrations.internal.MigrationFailure;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlEngine;
import dev.varve.ports.internal.sql.SqlFailure;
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

  @Mixin private ScratchOptions scratch = new ScratchOptions();

  /**
   * Reads the source, and keeps it open while {@code use} runs.
   *
   * @param access how to open it, if it is a database
   */
  public <T> T read(Invocation call, SqlEngine.Access access, Function<Source, T> use) {
    Function<Source, T> warned = source -> use.apply(warn(call, source));
    try {
      if (Databases.isDatabase(argument)) {
        try (SqlDatabase database = Databases.open(argument, access)) {
          return warned.apply(Source.ofDatabase(database));
        }
      }
      return Files.isDirectory(Databases.path(argument))
          ? folder(call, warned)
          : script(call, warned);
    } catch (SqlFailure failure) {
      throw Databases.failed("read", argument, failure);
    } catch (MigrationFailure failure) {
      if (scratch.dialect() == Dialect.SQLITE
          && failure.why().matches("(?s).*(syntax error|unrecognized token.*)")) {
        call.notices().note("This ran on SQLite. If it is PostgreSQL, pass --dev-url.");
      }
      throw failure;
    }
  }

  private <T> T script(Invocation call, Function<Source, T> use) {
    if (argument.matches("(?i).*\\.(?:json|jsonl|csv)")) {
      throw Errors.invalid(
          "read " + argument,
          "it is not a database or SQL",
          "Use `varve catalog ensure` for a schema in JSON, and `varve record put` for rows");
    }
    TextFile file = call.files().named(argument);
    Migration script = new Migration(file.name(), file.readAll(Limits.SQL_FILE_BYTES));
    try (SqlDatabase database = scratch.open()) {
      Source source;
      try (Progress progress = call.notices().progress("Running", "files")) {
        source = Source.ofScript(script, database);
        progress.advance(1);
      }
      return use.apply(source);
    }
  }

  private <T> T folder(Invocation call, Function<Source, T> use) {
    Folder folder = Folders.read(Databases.path(argument), call.files());
    if (folder.migrations().isEmpty()) {
      String hint =
          folder
              .nested()
              .map(path -> ", such as " + Databases.path(argument).resolve(path))
              .orElse("");
      throw Errors.invalid(
          "read " + argument,
          "it holds no migrations",
          "Name the folder that has the .sql files" + hint);
    }
    String layout = Shape.word(folder.layout());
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
      Source source;
      try (Progress progress = call.notices().progress("Running", "migrations")) {
        progress.total(folder.migrations().size());
        source = Source.ofMigrations(folder.migrations(), database, done -> progress.advance(1));
      }
      return use.apply(source);
    }
  }

  private static Source warn(Invocation call, Source source) {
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
