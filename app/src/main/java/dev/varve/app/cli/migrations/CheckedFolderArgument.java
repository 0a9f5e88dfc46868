package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.findings.FindingSources;
import dev.varve.app.input.projects.ProjectFolder;
import dev.varve.app.input.projects.SettingFlags;
import dev.varve.contract.spi.MigrationProject;
import java.nio.file.Files;
import picocli.CommandLine.Mixin;

/**
 * The DIR argument of a command that runs the migrations on a scratch database, with the options
 * that supply what they assume. It may also name one SQL file, such as a schema dump.
 */
final class CheckedFolderArgument extends FolderArgument {
  @Mixin private SetupOptions setup = new SetupOptions();

  @Override
  SettingFlags flags(ToolOption tool) {
    return setup.flags(tool);
  }

  @Override
  MigrationProject read(CommandContext call) {
    return Files.isRegularFile(path())
        ? ProjectFolder.readScript(path(), call.files(), flags())
        : super.read(call);
  }

  @Override
  FindingSources sources(MigrationProject project) {
    return Files.isRegularFile(path())
        ? new FindingSources(path().resolveSibling(""), project.migrations())
        : super.sources(project);
  }
}
