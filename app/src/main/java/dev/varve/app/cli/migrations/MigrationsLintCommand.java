package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.findings.FindingFormat;
import dev.varve.app.cli.findings.FindingSources;
import dev.varve.app.cli.findings.FindingTextPrinter;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.contract.spi.FirstReport;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.FolderContract;
import java.nio.file.Files;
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
  /** With more findings than this, a project that has not been adopted is told how to start. */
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

  @Option(
      names = "--all",
      description =
          "List every finding, in the order of the files, also before the folder is adopted.")
  private boolean all;

  @Option(names = "--new-only", description = "Report only the migrations added since --base.")
  private boolean newOnly;

  @Mixin private ReviewOptions review = new ReviewOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    if (newOnly && !review.hasBase()) {
      throw Errors.invalid(
          "use --new-only",
          "there is no branch to compare with",
          "Add --base, such as --base origin/main");
    }
    FolderContract whole = review.applyTo(folder.contract(call), call).only(rules);
    FolderContract contract = newOnly ? whole.newOnly() : whole;
    LintReport report = contract.report();
    List<LintFinding> findings = contract.findingsOf(report);
    FindingSources sources = folder.sources(report.project());
    String summary = summary(report, findings) + unchecked(report.project());
    boolean firstRun = !report.project().isAdopted() && !all && !newOnly && rules.isEmpty();
    if (firstRun && !findings.isEmpty() && review.format(call) == FindingFormat.TEXT) {
      FindingTextPrinter.print(FirstReport.of(report, findings), sources, call.out());
      call.out().say(TextStyle.HEADING, summary);
    } else {
      review.print(call, findings, sources, summary);
    }
    return ExitStatus.foundIf(findings.stream().anyMatch(finding -> strict || finding.isError()));
  }

  private static String unchecked(MigrationProject project) {
    List<String> places = project.unchecked();
    return places.isEmpty() ? "" : " Skipped, and so unchecked: " + String.join(", ", places) + ".";
  }

  private String summary(LintReport report, List<LintFinding> findings) {
    MigrationProject project = report.project();
    long errors = findings.stream().filter(LintFinding::isError).count();
    String found =
        findings.isEmpty()
            ? "No findings"
            : HumanFormat.count(errors, "error", "errors")
                + " and "
                + HumanFormat.count(findings.size() - errors, "warning", "warnings");
    MigrationProject.BaseBranch base = project.base();
    if (newOnly && base != null) {
      long added = project.migrations().stream().filter(file -> !base.has(file)).count();
      return found + " in " + HumanFormat.count(added, "new migration.", "new migrations.");
    }
    String checked =
        HumanFormat.count(
            project.migrations().size() - report.baseline(), "migration", "migrations");
    String summary =
        found + " in " + checked + (report.baseline() > 0 ? " after the baseline." : ".");
    return findings.size() > MANY && !project.isAdopted() && Files.isDirectory(folder.path())
        ? summary
            + " To hold only new ones to the contract, run: varve migrations init "
            + folder.path()
        : summary;
  }
}
