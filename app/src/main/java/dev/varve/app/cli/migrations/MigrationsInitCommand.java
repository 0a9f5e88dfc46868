package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.InitialSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.LockFileUpdate;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.contract.spi.TenantColumnGuess;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.ContractFileWriter;
import dev.varve.lint.spi.FolderContract;
import dev.varve.lint.spi.ProjectFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/**
 * {@code varve migrations init}: writes {@code varve.toml} and the lock file for an existing
 * project, so that only later migrations must pass lint.
 */
@Command(
    description =
        "Adopt a project as it stands: write varve.toml and the lock, so that only later migrations must conform.",
    footer = "varve migrations init migrations")
public final class MigrationsInitCommand implements CliCommand {
  @Mixin private CheckedFolderArgument folder = new CheckedFolderArgument();

  @Override
  public ExitStatus run(CommandContext call) {
    ProjectFolder disk = MigrationsNewCommand.openOrCreate(folder, call);
    if (Files.exists(disk.path().resolve(ContractSettings.FILE))) {
      throw Errors.cannot(
          ErrorCode.ALREADY_EXISTS,
          "adopt " + disk.path(),
          "it has a varve.toml",
          "Edit that file, or remove it to start again");
    }
    MigrationProject found = disk.read();
    MigrationProject project = found.folder().passedOver().isEmpty() ? found : folder.read(call);
    LockFileUpdate update = LockFileUpdate.of(project, Set.of());
    FolderContract contract = folder.contract(call);
    LintReport report = contract.report(project);
    LintFinding failure = report.failure();
    if (failure != null && report.ran() == 0) {
      throw Errors.invalid(
          "adopt " + disk.path(),
          "its first migration fails at line " + failure.location().line(),
          failure.message() + " " + failure.fix().replaceFirst("\\.$", ""));
    }
    InitialSettings initialSettings = InitialSettings.of(report, contract::report);
    Optional<TenantColumnGuess> tenant = initialSettings.tenant();
    disk.settings()
        .ifPresent(
            above ->
                call.notices()
                    .note(
                        "The settings of " + above + " are copied: this folder now has its own."));
    disk.write(update);
    Path settings = disk.create(ContractSettings.FILE, ContractFileWriter.toml(initialSettings));
    String baseline = initialSettings.settings().baseline();
    call.out()
        .result(
            new InitResult(
                settings.toString(),
                report.project().contract().engine(),
                baseline,
                tenant.map(TenantColumnGuess::column).orElse(null),
                update.lines().size()),
            TextStyle.GOOD,
            "Wrote "
                + settings
                + ", and locked "
                + HumanFormat.count(update.lines().size(), "migration", "migrations")
                + ".");
    if (baseline != null) {
      call.out()
          .say(
              TextStyle.PLAIN,
              "The baseline is " + baseline + ": only later migrations must conform.");
      call.out()
          .say(
              TextStyle.PLAIN,
              tenant
                  .map(guess -> proposal(guess, report))
                  .orElse("No tenant column was found. If there is one, name it in varve.toml."));
      if (!initialSettings.turnedOff().isEmpty()) {
        call.out()
            .say(
                TextStyle.PLAIN,
                "Turned off, since the project does not follow them: "
                    + String.join(", ", initialSettings.turnedOff().keySet())
                    + ". varve.toml says why.");
      }
    }
    if (failure != null) {
      call.notices()
          .warn(
              failure.location().file()
                  + ", line "
                  + failure.location().line()
                  + ": "
                  + failure.message()
                  + " Lint fails until it runs, or is passed over with -- varve:allow sql-error: <why>");
    }
    return ExitStatus.DONE;
  }

  private static String proposal(TenantColumnGuess guess, LintReport report) {
    return "The tenant column seems to be "
        + guess.column()
        + " "
        + guess.type()
        + ", which "
        + guess.tables()
        + " of "
        + HumanFormat.count(report.tables().size(), "table has", "tables have")
        + ". If it is not, correct varve.toml.";
  }

  /** The path and main values of the settings file, and how many migrations were locked. */
  private record InitResult(
      String settings,
      TargetEngine engine,
      @Nullable String baseline,
      @Nullable String tenantColumn,
      int locked) {}
}
