package dev.varve.app.cli.store;

import dev.varve.StoreAdmin;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.ledger.AuditFiles;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.backup.Finding;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerKey;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code varve store check}: checks the stored ledgers, histories, rows, indexes and verdicts for
 * corruption, and holds them to the ledger.
 */
@Command(
    description =
        "Check every ledger, history, row, index and verdict, or with --tenant one tenant's. Exits with 1 on a problem.",
    footer = "varve store check")
public final class StoreCheckCommand implements CliCommand {
  private static final String UNCOVERED = "uncovered_";

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "Hold this checkpoint's ledger to it. Repeat for more ledgers.")
  private List<String> checkpointFiles = new ArrayList<>();

  @Option(
      names = "--public-key",
      paramLabel = "FILE",
      description = "The keys to trust, as `ledger key` prints them. Default: this home's.")
  private @Nullable String publicKey;

  private long problems;

  @Override
  public ExitStatus run(CommandContext call) {
    if (publicKey != null && checkpointFiles.isEmpty()) {
      throw Errors.invalid(
          "check the store", "the key has no signature to check", "Give --checkpoint too");
    }
    List<Checkpoint> checkpoints =
        checkpointFiles.stream().map(file -> AuditFiles.checkpoint(call, file)).toList();
    List<LedgerKey> keys =
        checkpoints.isEmpty() ? List.of() : AuditFiles.trustedKeys(call, publicKey);
    Map<String, Long> checked = new LinkedHashMap<>();
    Map<String, Long> uncovered = new LinkedHashMap<>();
    try (StoreAdmin store = StoreCommandSupport.openExisting(call, "check the store");
        ProgressMeter progress = call.resultProgress("Checking", "items")) {
      store
          .reporting(progress::advance)
          .check(checkpoints, keys, finding -> print(call.out(), finding))
          .forEach(
              (kind, count) ->
                  (kind.startsWith(UNCOVERED) ? uncovered : checked)
                      .put(kind.replace(UNCOVERED, ""), count));
    }
    call.out()
        .result(
            new CheckSummary(problems == 0, problems, checked, uncovered),
            problems == 0 ? TextStyle.GOOD : TextStyle.BAD,
            (problems == 0
                    ? "The store is clean"
                    : "Found " + HumanFormat.count(problems, "problem", "problems"))
                + ". Checked: "
                + describe(checked)
                + (uncovered.isEmpty() ? "" : ". Not covered: " + describe(uncovered))
                + ".");
    return ExitStatus.foundIf(problems > 0);
  }

  private static String describe(Map<String, Long> counts) {
    return counts.entrySet().stream()
        .map(
            count ->
                String.format(
                    Locale.ROOT, "%s %,d", count.getKey().replace('_', ' '), count.getValue()))
        .collect(Collectors.joining(", "));
  }

  private void print(ResultPrinter out, Finding finding) {
    problems++;
    out.result(
        new StoreProblem(finding.tenant(), finding.subject(), finding.problem()),
        TextStyle.PLAIN,
        Objects.requireNonNullElse(finding.tenant(), "(operators)") + ": " + finding.problem());
  }

  /**
   * The totals of the check, with how many items of each kind it read, and could not compare with
   * the ledger.
   */
  private record CheckSummary(
      boolean clean, long problems, Map<String, Long> checked, Map<String, Long> uncovered) {}

  /** One problem that was found. The tenant is null for the operators' own data. */
  private record StoreProblem(@Nullable String tenant, String subject, String problem) {}
}
