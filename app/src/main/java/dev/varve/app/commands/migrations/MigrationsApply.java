package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Output;
import dev.varve.app.output.Style;
import dev.varve.contract.internal.apply.Applier;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.error.internal.Errors;
import dev.varve.migrations.internal.Migration;
import dev.varve.ports.Time;
import dev.varve.ports.internal.sql.SqlEngine;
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
public final class MigrationsApply implements Action {
  @Mixin private FolderArgument folder = new FolderArgument();
  @Mixin private DatabaseOption database = new DatabaseOption();

  @Option(
      names = "--mark-applied",
      paramLabel = "FILE",
      description = "Record the migrations up to this one without running them: another tool has.")
  private @Nullable String markApplied;

  @Override
  public Exit run(Invocation call) {
    Project project = folder.read(call);
    for (Finding finding : Applier.lockFindings(project)) {
      String why =
          finding.rule().id()
              + " in "
              + finding.place().file()
              + ". "
              + finding.message().replaceFirst("\\.$", "");
      throw Errors.invalid("apply migrations", why, finding.fix().replaceFirst("\\.$", ""));
    }
    int marked =
        markApplied == null
            ? 0
            : project.migrations().stream().map(Migration::name).toList().indexOf(markApplied) + 1;
    if (markApplied != null && marked == 0) {
      throw Errors.invalid(
          "mark " + Errors.quote(markApplied) + " as applied",
          "the folder has no such migration",
          "Give its name as the lock has it");
    }
    List<Migration> done = new ArrayList<>();
    database.use(
        SqlEngine.Access.WRITE,
        target -> {
          new Applier(target, database::turnstile, Time.system())
              .apply(
                  project,
                  folder.open(call).wranglerTable(),
                  marked,
                  (migration, outcome) -> {
                    done.add(migration);
                    tell(call.out(), migration.name(), outcome);
                  });
          return done;
        });
    if (done.isEmpty()) {
      call.out().say(Style.GOOD, "Nothing to apply: the database has every migration.");
    }
    return Exit.DONE;
  }

  private static void tell(Output out, String file, Applier.Outcome outcome) {
    String sentence =
        switch (outcome) {
          case APPLIED -> "Applied " + file + ".";
          case APPLIED_IN_STEPS -> "Applied " + file + ", which cannot be one transaction.";
          case MARKED -> "Marked " + file + " as applied.";
        };
    Shape shape =
        Shape.of("file", file)
            .with("outcome", outcome == Applier.Outcome.MARKED ? "marked" : "applied")
            .with("atomic", outcome != Applier.Outcome.APPLIED_IN_STEPS);
    out.result(shape, Style.GOOD, sentence);
    out.flush();
  }
}
