package dev.varve.app.cli.store;

import dev.varve.StoreAdmin;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.backup.Finding;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/**
 * {@code varve store check}: checks the stored ledgers, histories, rows, indexes and verdicts for
 * corruption.
 */
@Command(
    description =
        "Check every ledger, history, row, index and verdict, or with --tenant one tenant's. Exits with 1 on a problem.",
    footer = "varve store check")
public final class StoreCheckCommand implements CliCommand {
  private long problems;

  @Override
  public ExitStatus run(CommandContext call) {
    Map<String, Long> checked;
    try (StoreAdmin store = StoreCommandSupport.openExisting(call, "check the store");
        ProgressMeter progress = call.resultProgress("Checking", "items")) {
      checked = store.reporting(progress::advance).check(finding -> print(call.out(), finding));
    }
    String counts =
        checked.entrySet().stream()
            .map(
                count ->
                    String.format(
                        Locale.ROOT, "%s %,d", count.getKey().replace('_', ' '), count.getValue()))
            .collect(Collectors.joining(", "));
    call.out()
        .result(
            new CheckSummary(problems == 0, problems, checked),
            problems == 0 ? TextStyle.GOOD : TextStyle.BAD,
            (problems == 0
                    ? "The store is clean"
                    : "Found " + HumanFormat.count(problems, "problem", "problems"))
                + ". Checked: "
                + counts
                + ".");
    return ExitStatus.foundIf(problems > 0);
  }

  private void print(ResultPrinter out, Finding finding) {
    problems++;
    out.result(
        new StoreProblem(finding.tenant(), finding.subject(), finding.problem()),
        TextStyle.PLAIN,
        Objects.requireNonNullElse(finding.tenant(), "(operators)") + ": " + finding.problem());
  }

  /** The totals of the check, with how many items of each kind it read. */
  private record CheckSummary(boolean clean, long problems, Map<String, Long> checked) {}

  /** One problem that was found. The tenant is null for the operators' own data. */
  private record StoreProblem(@Nullable String tenant, String subject, String problem) {}
}
