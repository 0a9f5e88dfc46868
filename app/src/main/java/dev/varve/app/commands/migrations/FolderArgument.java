package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Invocation;
import dev.varve.app.findings.Sources;
import dev.varve.app.json.Shape;
import dev.varve.app.projects.ProjectFolder;
import dev.varve.app.sources.Databases;
import dev.varve.contract.internal.files.FileName;
import dev.varve.contract.internal.files.Project;
import dev.varve.error.internal.Errors;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The DIR argument, which names a folder of migrations, as a picocli mixin. */
final class FolderArgument {
  @Parameters(index = "0", paramLabel = "DIR", description = "The folder of migrations.")
  private String argument = "";

  private @Nullable ProjectFolder opened;

  Path path() {
    return Databases.path(argument);
  }

  ProjectFolder open(Invocation call) {
    if (opened == null) {
      opened = new ProjectFolder(path(), call.files());
    }
    return opened;
  }

  /** Reads a folder that must have migrations, so that a wrong path cannot pass a check. */
  Project read(Invocation call) {
    Project project = open(call).read();
    List<String> passedOver = project.folder().passedOver();
    if (project.migrations().isEmpty() && (project.lock() == null || !passedOver.isEmpty())) {
      String hint = passedOver.stream().findFirst().map(path -> ", as that of " + path).orElse("");
      throw Errors.invalid(
          "read " + argument,
          "it holds no migrations",
          "Name the folder that has the .sql files" + hint);
    }
    passedOver.stream()
        .filter(path -> !FileName.isStray(path) && !project.contract().ignored().contains(path))
        .forEach(
            path ->
                call.notices()
                    .warn(
                        path
                            + " is not run: it is no SQL migration of the "
                            + Shape.word(project.folder().layout())
                            + " layout."));
    return project;
  }

  Sources sources(Project project) {
    return new Sources(path(), project.migrations());
  }
}
