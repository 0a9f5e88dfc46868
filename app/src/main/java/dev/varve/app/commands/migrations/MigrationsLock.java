package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Style;
import dev.varve.contract.internal.files.Locking;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve migrations lock}: adds new migrations to the lock file. */
@Command(
    description =
        "Add new migrations to _migrations.lock. An old line changes only when it is named.",
    footer = "varve migrations lock migrations")
public final class MigrationsLock implements Action {
  @Mixin private FolderArgument folder = new FolderArgument();

  @Option(
      names = "--update",
      paramLabel = "FILE",
      description =
          "Let this migration's line change or go: it is not merged yet, or only its comments changed.")
  private List<String> update = new ArrayList<>();

  @Override
  public Exit run(Invocation call) {
    String prefix = folder.path() + "/";
    Set<String> names =
        update.stream()
            .map(name -> name.startsWith(prefix) ? name.substring(prefix.length()) : name)
            .collect(Collectors.toSet());
    Locking locking = Locking.of(folder.read(call), names);
    folder.open(call).write(locking);
    locking
        .updated()
        .forEach(
            name ->
                call.out()
                    .result(
                        Shape.of("file", name).with("outcome", "updated"),
                        Style.WARNING,
                        "Updated " + name + "."));
    locking
        .added()
        .forEach(
            name ->
                call.out()
                    .result(
                        Shape.of("file", name).with("outcome", "added"),
                        Style.GOOD,
                        "Locked " + name + "."));
    if (locking.updated().isEmpty() && locking.added().isEmpty()) {
      call.out().say(Style.GOOD, "The lock has every migration.");
    }
    return Exit.DONE;
  }
}
