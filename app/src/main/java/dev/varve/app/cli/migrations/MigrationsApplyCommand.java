package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.contract.spi.ApplyOutcome;
import dev.varve.contract.spi.MigrationApplier;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.Time;
import dev.varve.ports.spi.sql.SqlEngine;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve migrations apply}: runs the pending migrations on the user's own database. */
@Command(
    description = "Run the pending migrations on your own database, once the lock matches.",
    footer = "varve migrations apply migrations --db shop.db")
public final class MigrationsApplyCommand implements CliCommand {
  @Mixin private FolderArgument folder = new FolderArgument();
  @Mixin private DatabaseOption database = new DatabaseOption();

  @Option(
      names = "--mark-applied",
      paramLabel = "FILE",
      description = "Record the migrations up to this one without running them: another tool has.")
  private @Nullable String markApplied;

  @Override
  public ExitStatus run(CommandContext call) {
    MigrationProject project = folder.read(call);
    MigrationApplier applier = MigrationApplier.of(project, markApplied);
    List<MigrationFile> done = new ArrayList<>();
    database.use(
        SqlEngine.Access.WRITE,
        target -> {
          applier.apply(
              target,
              database::openLockFile,
              Time.system(),
              folder.open(call).wranglerTable(),
              (migration, outcome) -> {
                done.add(migration);
                print(call.out(), migration.name(), outcome);
              });
          return done;
        });
    if (done.isEmpty()) {
      call.out().say(TextStyle.GOOD, "Nothing to apply: the database has every migration.");
    }
    return ExitStatus.DONE;
  }

  private static void print(ResultPrinter out, String file, ApplyOutcome outcome) {
    String sentence =
        switch (outcome) {
          case APPLIED -> "Applied " + file + ".";
          case APPLIED_IN_STEPS -> "Applied " + file + ", which cannot be one transaction.";
          case MARKED -> "Marked " + file + " as applied.";
        };
    ApplyResult result =
        new ApplyResult(
            file,
            outcome == ApplyOutcome.MARKED ? "marked" : "applied",
            outcome != ApplyOutcome.APPLIED_IN_STEPS);
    out.result(result, TextStyle.GOOD, sentence);
    out.flush();
  }

  /**
   * A migration that was applied, or marked as applied. It is atomic unless it ran in several
   * steps.
   */
  private record ApplyResult(String file, String outcome, boolean atomic) {}
}
