package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.contract.spi.LockFileUpdate;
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
public final class MigrationsLockCommand implements CliCommand {
  @Mixin private FolderArgument folder = new FolderArgument();

  @Option(
      names = "--update",
      paramLabel = "FILE",
      description =
          "Let this migration's line change or go: it is not merged yet, or only its comments changed.")
  private List<String> update = new ArrayList<>();

  @Override
  public ExitStatus run(CommandContext call) {
    String prefix = folder.path() + "/";
    Set<String> names =
        update.stream()
            .map(name -> name.startsWith(prefix) ? name.substring(prefix.length()) : name)
            .collect(Collectors.toSet());
    LockFileUpdate lockFileUpdate = LockFileUpdate.of(folder.read(call), names);
    folder.open(call).write(lockFileUpdate);
    lockFileUpdate
        .updated()
        .forEach(
            name ->
                call.out()
                    .result(
                        new LockResult(name, "updated"),
                        TextStyle.WARNING,
                        "Updated " + name + "."));
    lockFileUpdate
        .added()
        .forEach(
            name ->
                call.out()
                    .result(new LockResult(name, "added"), TextStyle.GOOD, "Locked " + name + "."));
    if (lockFileUpdate.updated().isEmpty() && lockFileUpdate.added().isEmpty()) {
      call.out().say(TextStyle.GOOD, "The lock has every migration.");
    }
    return ExitStatus.DONE;
  }

  /** A migration whose line in the lock file was added or updated. */
  private record LockResult(String file, String outcome) {}
}
