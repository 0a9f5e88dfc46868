package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Style;
import dev.varve.contract.internal.apply.Applied;
import dev.varve.contract.internal.apply.Applier;
import dev.varve.contract.internal.apply.Journal;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.ports.internal.sql.SqlEngine;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/**
 * {@code varve migrations status}: shows which migrations have been applied to the user's own
 * database.
 */
@Command(
    description =
        "Show which migrations your own database has had. Exits 1 if one of those is changed or missing, or the lock does not match.",
    footer = "varve migrations status migrations --db shop.db")
public final class MigrationsStatus implements Action {
  private static final Layout<Applied> LAYOUT =
      new Layout<Applied>()
          .column("MIGRATION", Applied::file)
          .column(
              "STATUS",
              applied -> Shape.word(applied.state()),
              applied -> isAtOdds(applied) ? Style.BAD : Style.PLAIN)
          .column("APPLIED", applied -> Objects.requireNonNullElse(applied.appliedAt(), ""));

  @Mixin private FolderArgument folder = new FolderArgument();
  @Mixin private DatabaseOption database = new DatabaseOption();

  @Override
  public Exit run(Invocation call) {
    Project project = folder.read(call);
    List<Finding> unlocked = Applier.lockFindings(project);
    unlocked.forEach(
        finding ->
            call.notices()
                .warn(finding.place().file() + ": " + finding.message() + " " + finding.fix()));
    List<Applied> all =
        database.use(
            SqlEngine.Access.READ,
            target ->
                Applied.of(
                    project.migrations(),
                    Journal.of(target, project, folder.open(call).wranglerTable()),
                    target.dialect()));
    call.out()
        .list(
            all.stream(),
            one ->
                Shape.of("file", one.file())
                    .with("status", one.state())
                    .with("applied_at", one.appliedAt()),
            LAYOUT);
    return Exit.foundIf(!unlocked.isEmpty() || all.stream().anyMatch(MigrationsStatus::isAtOdds));
  }

  private static boolean isAtOdds(Applied applied) {
    return applied.state() == Applied.State.CHANGED || applied.state() == Applied.State.MISSING;
  }
}
