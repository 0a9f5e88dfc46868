package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.findings.FindingSources;
import dev.varve.app.input.projects.ProjectFolder;
import dev.varve.app.input.projects.SettingFlags;
import dev.varve.app.input.sources.UserDatabases;
import dev.varve.app.json.JsonValues;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.error.spi.Errors;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The DIR argument, which names a folder of migrations, as a picocli mixin. */
sealed class FolderArgument permits CheckedFolderArgument {
  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "The folder of migrations. lint and sweep also take one SQL file.")
  private String argument = "";

  @Mixin private ToolOption tool = new ToolOption();

  private @Nullable ProjectFolder opened;

  Path path() {
    return UserDatabases.path(argument);
  }

  ProjectFolder open(CommandContext call) {
    if (opened == null) {
      opened = new ProjectFolder(path(), call.files(), flags());
    }
    return opened;
  }

  final SettingFlags flags() {
    return flags(tool);
  }

  /** The settings that the command's flags give. */
  SettingFlags flags(ToolOption tool) {
    return new SetupOptions().flags(tool);
  }

  /** Reads a folder that must have migrations, so that a wrong path cannot pass a check. */
  MigrationProject read(CommandContext call) {
    MigrationProject project = open(call).read();
    List<String> passedOver = project.folder().passedOver();
    if (project.migrations().isEmpty() && (project.lock() == null || !passedOver.isEmpty())) {
      String hint = passedOver.stream().findFirst().map(path -> ", as that of " + path).orElse("");
      throw Errors.invalid(
          "read " + argument,
          "it holds no migrations",
          "Name the folder that has the .sql files" + hint);
    }
    MigrationChecks.unreportedFiles(project)
        .forEach(
            path ->
                call.notices()
                    .warn(
                        path
                            + " is not run: it is no SQL migration of the "
                            + JsonValues.word(project.folder().layout())
                            + " layout."));
    return project;
  }

  FindingSources sources(MigrationProject project) {
    return new FindingSources(path(), project.migrations());
  }
}
