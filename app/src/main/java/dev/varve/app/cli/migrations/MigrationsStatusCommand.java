package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonValues;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationApplier;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.MigrationStatus;
import dev.varve.ports.spi.sql.SqlEngine;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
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
public final class MigrationsStatusCommand implements CliCommand {
  private static final TextTable<MigrationStatus> LAYOUT =
      new TextTable<MigrationStatus>()
          .column("MIGRATION", MigrationStatus::file)
          .column(
              "STATUS",
              status -> JsonValues.word(status.state()),
              status -> isChangedOrMissing(status) ? TextStyle.BAD : TextStyle.PLAIN)
          .column("APPLIED", status -> Objects.requireNonNullElse(status.appliedAt(), ""));

  @Mixin private FolderArgument folder = new FolderArgument();
  @Mixin private DatabaseOption database = new DatabaseOption();

  @Override
  public ExitStatus run(CommandContext call) {
    MigrationProject project = folder.read(call);
    List<LintFinding> unlocked = MigrationApplier.lockFindings(project);
    unlocked.forEach(
        finding ->
            call.notices()
                .warn(finding.location().file() + ": " + finding.message() + " " + finding.fix()));
    List<MigrationStatus> all =
        database.use(
            SqlEngine.Access.READ,
            target -> MigrationApplier.status(project, target, folder.open(call).wranglerTable()));
    call.out()
        .list(
            all.stream(),
            one -> new ListedMigration(one.file(), one.state(), one.appliedAt()),
            LAYOUT);
    return ExitStatus.foundIf(
        !unlocked.isEmpty() || all.stream().anyMatch(MigrationsStatusCommand::isChangedOrMissing));
  }

  private static boolean isChangedOrMissing(MigrationStatus status) {
    return status.state() == MigrationStatus.State.CHANGED
        || status.state() == MigrationStatus.State.MISSING;
  }

  /** One migration in the list. */
  private record ListedMigration(
      String file, MigrationStatus.State status, @Nullable String appliedAt) {}
}
