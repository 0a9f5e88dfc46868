package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.error.spi.Errors;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve migrations check-pr}: checks a pull request's checklist against its migrations and
 * lint findings, or prints the checklist.
 */
@Command(
    description =
        "Hold the checklist in a pull request's body against the files and lint, or print it. Exits 1 if they disagree.",
    footer = "varve migrations check-pr migrations --base origin/main --body body.md")
public final class MigrationsCheckPrCommand implements CliCommand {
  @Mixin private CheckedFolderArgument folder = new CheckedFolderArgument();
  @Mixin private ReviewOptions review = new ReviewOptions();

  @Option(
      names = "--print",
      description = "Print the checklist, filled in from the files and the next four options.")
  private boolean print;

  @Option(
      names = "--fixture",
      paramLabel = "TEXT",
      description = "The test that runs the migration.")
  private @Nullable String fixture;

  @Option(names = "--rollback", paramLabel = "TEXT", description = "How to undo it.")
  private @Nullable String rollback;

  @Option(
      names = "--authorised-by",
      paramLabel = "NAME",
      description = "It cannot be undone, and this person agreed.")
  private @Nullable String authorisedBy;

  @Option(names = "--links", paramLabel = "TEXT", description = "Related issues and designs.")
  private @Nullable String links;

  @Override
  public ExitStatus run(CommandContext call) {
    Optional<String> body = review.bodyName(call);
    if (!print && body.isEmpty()) {
      throw Errors.invalid(
          "check the pull request",
          "there is no body",
          "Pass --body FILE, or --print for a checklist to put in it");
    }
    LintReport report = review.applyTo(folder.contract(call), call).report();
    if (print) {
      List<String> lines =
          MigrationChecks.writeChecklist(report, fixture, rollback, authorisedBy, links);
      if (call.out().isJson()) {
        call.out().json(new PrintedChecklist(String.join("\n", lines)));
      }
      lines.forEach(line -> call.out().say(TextStyle.PLAIN, line));
      return ExitStatus.DONE;
    }
    List<LintFinding> findings = MigrationChecks.checkChecklist(report, body.orElseThrow());
    String summary =
        findings.isEmpty()
            ? "The pull request agrees with the files and with lint."
            : HumanFormat.count(findings.size(), "problem", "problems") + ".";
    review.print(
        call, findings, folder.sources(report.project()).with(body.orElseThrow()), summary);
    return ExitStatus.foundIf(!findings.isEmpty());
  }

  /** The checklist to put in a pull request, as Markdown. */
  private record PrintedChecklist(String checklist) {}
}
