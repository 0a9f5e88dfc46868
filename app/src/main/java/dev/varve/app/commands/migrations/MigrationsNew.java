package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.files.PrivateFiles;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Style;
import dev.varve.app.projects.ProjectFolder;
import dev.varve.contract.internal.files.NextFile;
import dev.varve.error.internal.Errors;
import dev.varve.migrations.internal.Migration;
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
public final class MigrationsNew implements Action {
  @Mixin private FolderArgument folder = new FolderArgument();

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "SUMMARY",
      description = "What it does, in a few words.")
  private List<String> summary = new ArrayList<>();

  @Override
  public Exit run(Invocation call) {
    ProjectFolder disk = made(folder, call);
    if (Files.exists(disk.path().resolve("meta/_journal.json"))) {
      throw Errors.invalid(
          "add a migration",
          "Drizzle's journal decides which files run",
          "Use drizzle-kit generate --custom");
    }
    for (Migration file :
        NextFile.of(disk.read().folder(), String.join(" ", summary), Time.system().now())) {
      String path = disk.create(file.name(), file.text()).toString();
      call.out().result(Shape.of("file", file.name()).with("path", path), Style.PLAIN, path);
    }
    return Exit.DONE;
  }

  /** Opens a folder, which is made if it is missing. */
  static ProjectFolder made(FolderArgument folder, Invocation call) {
    try {
      if (!Files.exists(folder.path())) {
        Files.createDirectories(folder.path());
      }
    } catch (IOException e) {
      throw Errors.invalid(
          "make the folder " + folder.path(), PrivateFiles.reason(e), "Check the path");
    }
    return folder.open(call);
  }
}
