package dev.varve.app.commands.store;

import dev.varve.StoreAdmin;
import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Output;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import dev.varve.backup.Finding;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

/**
 * {@code varve store check}: checks the stored ledgers, histories, rows, indexes and verdicts for
 * corruption.
 */
@Command(
    description =
        "Check every ledger, history, row, index and verdict, or with --tenant one tenant's. Exits with 1 on a problem.",
    footer = "varve store check")
public final class StoreCheck implements Action {
  private long problems;

  @Override
  public Exit run(Invocation call) {
    Map<String, Long> checked;
    try (StoreAdmin store = Stores.openExisting(call, "check the store");
        Progress progress = call.resultProgress("Checking", "items")) {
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
            Shape.of("clean", problems == 0).with("problems", problems).with("checked", checked),
            problems == 0 ? Style.GOOD : Style.BAD,
            (problems == 0
                    ? "The store is clean"
                    : "Found " + Phrases.count(problems, "problem", "problems"))
                + ". Checked: "
                + counts
                + ".");
    return Exit.foundIf(problems > 0);
  }

  private void print(Output out, Finding finding) {
    problems++;
    out.result(
        Shape.of("tenant", finding.tenant())
            .with("subject", finding.subject())
            .with("problem", finding.problem()),
        Style.PLAIN,
        Objects.requireNonNullElse(finding.tenant(), "(operators)") + ": " + finding.problem());
  }
}
