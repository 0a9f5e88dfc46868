package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.contract.spi.NextMigrationFile;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.ProjectFolder;
import dev.varve.lint.spi.text.FileErrors;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code varve migrations new}: creates the file for the next migration. */
@Command(
    description = "Make the next migration's file, and print its path.",
    footer = "varve migrations new migrations \"add orders\"")
public final class MigrationsNewCommand implements CliCommand {
  @Mixin private FolderArgument folder = new FolderArgument();

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "SUMMARY",
      description = "What it does, in a few words.")
  private List<String> summary = new ArrayList<>();

  @Override
  public ExitStatus run(CommandContext call) {
    ProjectFolder disk = openOrCreate(folder, call);
    if (Files.exists(disk.path().resolve("meta/_journal.json"))) {
      throw Errors.invalid(
          "add a migration",
          "Drizzle's journal decides which files run",
          "Use drizzle-kit generate --custom");
    }
    for (MigrationFile file :
        NextMigrationFile.of(
            disk.read().folder(), String.join(" ", summary), Time.system().now())) {
      String path = disk.create(file.name(), file.text()).toString();
      call.out().result(new CreatedFile(file.name(), path), TextStyle.PLAIN, path);
    }
    return ExitStatus.DONE;
  }

  /** Opens a folder, which is made if it is missing. */
  static ProjectFolder openOrCreate(FolderArgument folder, CommandContext call) {
    try {
      if (!Files.exists(folder.path())) {
        Files.createDirectories(folder.path());
      }
    } catch (IOException e) {
      throw Errors.invalid(
          "make the folder " + folder.path(), FileErrors.reason(e), "Check the path");
    }
    return folder.open(call);
  }

  /** A new migration file: its name in the folder, and its path. */
  private record CreatedFile(String file, String path) {}
}
