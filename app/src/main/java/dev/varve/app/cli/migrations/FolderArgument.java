package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.findings.FindingSources;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.lint.spi.ProjectFolder;
import dev.varve.lint.spi.SettingFlags;
import dev.varve.lint.spi.UserDatabases;
import java.nio.file.Path;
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

  MigrationProject read(CommandContext call) {
    return open(call).readMigrations(new NoticeListener(call.notices()));
  }

  FindingSources sources(MigrationProject project) {
    return new FindingSources(path(), project.migrations());
  }
}
