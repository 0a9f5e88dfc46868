package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.contract.internal.apply.MigrationRunner;
import dev.varve.contract.internal.files.MigrationProject;
import dev.varve.contract.internal.rule.LintFinding;
import dev.varve.error.internal.Errors;
import dev.varve.migrations.internal.MigrationFile;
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
    for (LintFinding finding : MigrationRunner.lockFindings(project)) {
      String why =
          finding.rule().id()
              + " in "
              + finding.location().file()
              + ". "
              + finding.message().replaceFirst("\\.$", "");
      throw Errors.invalid("apply migrations", why, finding.fix().replaceFirst("\\.$", ""));
    }
    int marked =
        markApplied == null
            ? 0
            : project.migrations().stream().map(MigrationFile::name).toList().indexOf(markApplied)
                + 1;
    if (markApplied != null && marked == 0) {
      throw Errors.invalid(
          "mark " + Errors.quote(markApplied) + " as applied",
          "the folder has no such migration",
          "Give its name as the lock has it");
    }
    List<MigrationFile> done = new ArrayList<>();
    database.use(
        SqlEngine.Access.WRITE,
        target -> {
          new MigrationRunner(target, database::openLockFile, Time.system())
              .apply(
                  project,
                  folder.open(call).wranglerTable(),
                  marked,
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

  private static void print(ResultPrinter out, String file, MigrationRunner.Outcome outcome) {
    String sentence =
        switch (outcome) {
          case APPLIED -> "Applied " + file + ".";
          case APPLIED_IN_STEPS -> "Applied " + file + ", which cannot be one transaction.";
          case MARKED -> "Marked " + file + " as applied.";
        };
    ApplyResult result =
        new ApplyResult(
            file,
            outcome == MigrationRunner.Outcome.MARKED ? "marked" : "applied",
            outcome != MigrationRunner.Outcome.APPLIED_IN_STEPS);
    out.result(result, TextStyle.GOOD, sentence);
    out.flush();
  }

  /**
   * A migration that was applied, or marked as applied. It is atomic unless it ran in several
   * steps.
   */
  private record ApplyResult(String file, String outcome, boolean atomic) {}
}
