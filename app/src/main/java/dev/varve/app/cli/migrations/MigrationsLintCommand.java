package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationProject;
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
public final class MigrationsLintCommand implements CliCommand {
  /** With more findings than this, a project that has no settings is told how to start. */
  private static final int MANY = 10;

  @Mixin private CheckedFolderArgument folder = new CheckedFolderArgument();

  @Option(
      names = "--rules",
      paramLabel = "GROUP|RULE",
      split = ",",
      description = "Only these. The groups are files, tenancy, audit, types and safety.")
  private List<String> rules = new ArrayList<>();

  @Option(names = "--strict", description = "Exit 1 for warnings too.")
  private boolean strict;

  @Mixin private ReviewOptions review = new ReviewOptions();
  @Mixin private LintRunner runner = new LintRunner();

  @Override
  public ExitStatus run(CommandContext call) {
    MigrationProject project = review.read(call, folder);
    LintReport report = runner.run(call, project, rules.stream().map(String::strip).toList());
    List<LintFinding> findings = report.findings();
    long errors = findings.stream().filter(LintFinding::isError).count();
    String found =
        findings.isEmpty()
            ? "No findings"
            : HumanFormat.count(errors, "error", "errors")
                + " and "
                + HumanFormat.count(findings.size() - errors, "warning", "warnings");
    String checked =
        HumanFormat.count(
            project.migrations().size() - report.baseline(), "migration", "migrations");
    String summary =
        found + " in " + checked + (report.baseline() > 0 ? " after the baseline." : ".");
    if (findings.size() > MANY && !project.contract().written()) {
      summary +=
          " To hold only new ones to the contract, run: varve migrations init " + folder.path();
    }
    review.print(call, findings, folder.sources(project), summary);
    return ExitStatus.foundIf(errors > 0 || (strict && !findings.isEmpty()));
  }
}
