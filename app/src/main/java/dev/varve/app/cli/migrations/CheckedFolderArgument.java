package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.findings.FindingSources;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.lint.spi.FolderContract;
import dev.varve.lint.spi.SettingFlags;
import java.nio.file.Files;
import picocli.CommandLine.Mixin;

/**
 * The DIR argument of a command that runs the migrations on a scratch database, with the options
 * that supply what they assume. It may also name one SQL file, such as a schema dump.
 */
final class CheckedFolderArgument extends FolderArgument {
  @Mixin private SetupOptions setup = new SetupOptions();
  @Mixin private ScratchOptions scratch = new ScratchOptions();

  @Override
  SettingFlags flags(ToolOption tool) {
    return setup.flags(tool);
  }

  FolderContract contract(CommandContext call) {
    return new FolderContract(
        path(), call.files(), new NoticeListener(call.notices()), flags(), scratch.databases());
  }

  @Override
  FindingSources sources(MigrationProject project) {
    return Files.isRegularFile(path())
        ? new FindingSources(path().resolveSibling(""), project.migrations())
        : super.sources(project);
  }
}
