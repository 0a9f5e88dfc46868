package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.app.projects.Adoption;
import dev.varve.app.projects.ProjectFolder;
import dev.varve.contract.internal.Report;
import dev.varve.contract.internal.TenantGuess;
import dev.varve.contract.internal.files.Locking;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
public final class MigrationsInit implements Action {
  @Mixin private FolderArgument folder = new FolderArgument();
  @Mixin private Linter linter = new Linter();

  @Override
  public Exit run(Invocation call) {
    ProjectFolder disk = MigrationsNew.made(folder, call);
    if (Files.exists(disk.path().resolve(Contract.FILE))) {
      throw Errors.cannot(
          ErrorCode.ALREADY_EXISTS,
          "adopt " + disk.path(),
          "it has a varve.toml",
          "Edit that file, or remove it to start again");
    }
    Project found = disk.read();
    Project project =
        linter.onEngine(found.folder().passedOver().isEmpty() ? found : folder.read(call));
    Locking locking = Locking.of(project, Set.of());
    Report report = linter.run(call, project, List.of());
    Finding failure = report.failure();
    if (failure != null && report.ran() == 0) {
      throw Errors.invalid(
          "adopt " + disk.path(),
          "its first migration fails at line " + failure.place().line(),
          failure.message() + " " + failure.fix().replaceFirst("\\.$", ""));
    }
    Adoption adoption = new Adoption(report);
    Optional<TenantGuess> tenant = adoption.tenant();
    disk.settings()
        .ifPresent(
            above ->
                call.notices()
                    .note(
                        "The settings of " + above + " are copied: this folder now has its own."));
    disk.write(locking);
    Path settings = disk.create(Contract.FILE, adoption.toml());
    String baseline = adoption.baseline().orElse(null);
    call.out()
        .result(
            Shape.of("settings", settings.toString())
                .with("engine", project.contract().engine())
                .with("baseline", baseline)
                .with("tenant_column", tenant.map(TenantGuess::column).orElse(null))
                .with("locked", locking.lines().size()),
            Style.GOOD,
            "Wrote "
                + settings
                + ", and locked "
                + Phrases.count(locking.lines().size(), "migration", "migrations")
                + ".");
    if (baseline != null) {
      call.out()
          .say(
              Style.PLAIN, "The baseline is " + baseline + ": only later migrations must conform.");
      call.out()
          .say(
              Style.PLAIN,
              tenant
                  .map(guess -> proposal(guess, report))
                  .orElse(
                      "No tenant column was found. If there is one tenant, set disable = [\"tenancy\"] in varve.toml."));
    }
    if (failure != null) {
      call.notices()
          .warn(
              failure.place().file()
                  + ", line "
                  + failure.place().line()
                  + ": "
                  + failure.message()
                  + " Lint fails until it runs, or is passed over with -- varve:allow sql-error: <why>");
    }
    return Exit.DONE;
  }

  private static String proposal(TenantGuess guess, Report report) {
    return "The tenant column seems to be "
        + guess.column()
        + " "
        + guess.type()
        + ", which "
        + guess.tables()
        + " of "
        + Phrases.count(report.tables().size(), "table has", "tables have")
        + ". If it is not, correct varve.toml.";
  }
}
