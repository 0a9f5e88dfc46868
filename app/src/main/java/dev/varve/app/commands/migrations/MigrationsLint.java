package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.output.Phrases;
import dev.varve.contract.internal.Report;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Finding;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve migrations lint}: finds migrations that would leak data across tenants or lose data.
 */
@Command(
    description = "Find what would leak across tenants or lose data. Exits 1 if there is an error.",
    footer = "varve migrations lint migrations --base origin/main")
public final class MigrationsLint implements Action {
  /** With more findings than this, a project that has no settings is told how to start. */
  private static final int MANY = 10;

  @Mixin private FolderArgument folder = new FolderArgument();

  @Option(
      names = "--rules",
      paramLabel = "GROUP|RULE",
      split = ",",
      description = "Only these. The groups are files, tenancy, audit, types and safety.")
  private List<String> rules = new ArrayList<>();

  @Option(names = "--strict", description = "Exit 1 for warnings too.")
  private boolean strict;

  @Mixin private ReviewOptions review = new ReviewOptions();
  @Mixin private Linter linter = new Linter();

  @Override
  public Exit run(Invocation call) {
    Project project = review.read(call, folder);
    Report report = linter.run(call, project, rules.stream().map(String::strip).toList());
    List<Finding> findings = report.findings();
    long errors = findings.stream().filter(Finding::isError).count();
    String found =
        findings.isEmpty()
            ? "No findings"
            : Phrases.count(errors, "error", "errors")
                + " and "
                + Phrases.count(findings.size() - errors, "warning", "warnings");
    String checked =
        Phrases.count(project.migrations().size() - report.baseline(), "migration", "migrations");
    String summary =
        found + " in " + checked + (report.baseline() > 0 ? " after the baseline." : ".");
    if (findings.size() > MANY && !project.contract().written()) {
      summary +=
          " To hold only new ones to the contract, run: varve migrations init " + folder.path();
    }
    review.print(call, findings, folder.sources(project), summary);
    return Exit.foundIf(errors > 0 || (strict && !findings.isEmpty()));
  }
}
