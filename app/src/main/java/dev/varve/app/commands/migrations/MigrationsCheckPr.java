package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.contract.internal.Report;
import dev.varve.contract.internal.checklist.Checklist;
import dev.varve.contract.internal.checklist.Template;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.error.internal.Errors;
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
public final class MigrationsCheckPr implements Action {
  @Mixin private FolderArgument folder = new FolderArgument();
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

  @Mixin private Linter linter = new Linter();

  @Override
  public Exit run(Invocation call) {
    Optional<String> body = review.bodyName(call);
    if (!print && body.isEmpty()) {
      throw Errors.invalid(
          "check the pull request",
          "there is no body",
          "Pass --body FILE, or --print for a checklist to put in it");
    }
    Project project = review.read(call, folder);
    Report report = linter.run(call, project, List.of());
    if (print) {
      List<String> lines = new Template(fixture, rollback, authorisedBy, links).lines(report);
      if (call.out().isJson()) {
        call.out().json(Shape.of("checklist", String.join("\n", lines)));
      }
      lines.forEach(line -> call.out().say(Style.PLAIN, line));
      return Exit.DONE;
    }
    List<Finding> findings = new Checklist().check(report, body.orElseThrow());
    String summary =
        findings.isEmpty()
            ? "The pull request agrees with the files and with lint."
            : Phrases.count(findings.size(), "problem", "problems") + ".";
    review.print(call, findings, folder.sources(project).with(body.orElseThrow()), summary);
    return Exit.foundIf(!findings.isEmpty());
  }
}
