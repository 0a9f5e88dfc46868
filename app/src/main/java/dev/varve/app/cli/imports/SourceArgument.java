package dev.varve.app.cli.imports;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.migrations.NoticeListener;
import dev.varve.app.cli.migrations.ScratchOptions;
import dev.varve.app.cli.migrations.SetupOptions;
import dev.varve.app.cli.migrations.ToolOption;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.json.JsonValues;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.error.spi.Errors;
import dev.varve.imports.spi.ImportSource;
import dev.varve.lint.spi.GitAuthors;
import dev.varve.lint.spi.ProjectFolder;
import dev.varve.lint.spi.SettingFlags;
import dev.varve.lint.spi.UserDatabases;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.migrations.spi.RunSettings;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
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
  @Mixin private SetupOptions setup = new SetupOptions();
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
          return warned.apply(ImportSource.ofDatabase(withoutSetupTables(call, database)));
        }
      }
      return Files.isDirectory(UserDatabases.path(argument))
          ? folder(call, warned)
          : script(call, warned);
    } catch (SqlDatabaseException failure) {
      throw UserDatabases.failed("read", argument, failure);
    }
  }

  private SqlDatabase withoutSetupTables(CommandContext call, SqlDatabase database) {
    RunSettings run = setup.flags(tool).run(Path.of(""), call.files());
    return run.hasSetup()
        ? run.withoutSetupTables(database, scratch.databases().open(database.dialect()))
        : database;
  }

  private <T> T script(CommandContext call, Function<ImportSource, T> use) {
    if (argument.matches("(?i).*\\.(?:json|jsonl|csv)")) {
      throw Errors.invalid(
          "read " + argument,
          "it is not a database or SQL",
          "Use `varve catalog ensure` for a schema in JSON, and `varve record put` for rows");
    }
    Path path = UserDatabases.path(argument);
    SettingFlags flags = setup.flags(tool);
    MigrationProject project =
        !argument.equals("-") && Files.isRegularFile(path)
            ? ProjectFolder.readScript(path, call.files(), flags)
            : ProjectFolder.readScript(call.files().named(argument), call.files(), flags);
    return run(
        call,
        project,
        (folder, database) -> {
          folder.requireOnlyUp(database.dialect());
          try (ProgressMeter progress = call.notices().progress("Running", "files")) {
            ImportSource source = ImportSource.ofScript(folder.migrations().get(0), database);
            progress.advance(1);
            return source;
          }
        },
        use);
  }

  /** Runs a project's SQL on a scratch database, which stays open while {@code use} runs. */
  private <T> T run(
      CommandContext call,
      MigrationProject read,
      BiFunction<MigrationFolder, SqlDatabase, ImportSource> replay,
      Function<ImportSource, T> use) {
    MigrationProject project = scratch.databases().onEngine(read);
    try (SqlDatabase database =
        project.prepare(
            scratch.databases().announce(project, new NoticeListener(call.notices())).get())) {
      return use.apply(replay.apply(project.folder(), database));
    } catch (MigrationFailedException failure) {
      if (project.contract().engine().dialect() == Dialect.SQLITE
          && failure.why().matches("(?s).*(syntax error|unrecognized token.*)")) {
        call.notices().note("This ran on SQLite. If it is PostgreSQL, pass --dev-url.");
      }
      throw failure;
    }
  }

  private <T> T folder(CommandContext call, Function<ImportSource, T> use) {
    MigrationProject project =
        new ProjectFolder(UserDatabases.path(argument), call.files(), setup.flags(tool)).read();
    MigrationFolder folder = project.folder();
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
    return run(
        call,
        project,
        (migrations, database) -> {
          try (ProgressMeter progress = call.notices().progress("Running", "migrations")) {
            progress.total(migrations.migrations().size());
            return ImportSource.ofMigrations(
                migrations,
                GitAuthors.of(UserDatabases.path(argument)),
                database,
                done -> progress.advance(1));
          }
        },
        use);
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
