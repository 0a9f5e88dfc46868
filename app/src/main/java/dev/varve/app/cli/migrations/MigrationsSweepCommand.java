package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.findings.FindingSources;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.JsonValues;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationConformance;
import dev.varve.contract.spi.TrackedFinding;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve migrations sweep}: lints every migration, including the baseline, and reports which
 * findings still apply.
 */
@Command(
    description =
        "Report on every migration, the baseline's too: conformant, superseded, or drift that is still live. Exits 1 on drift.",
    footer = "varve migrations sweep migrations")
public final class MigrationsSweepCommand implements CliCommand {
  @Mixin private CheckedFolderArgument folder = new CheckedFolderArgument();

  @Option(names = "--rules", paramLabel = "GROUP|RULE", split = ",", description = "Only these.")
  private List<String> rules = new ArrayList<>();

  @Override
  public ExitStatus run(CommandContext call) {
    LintReport report = folder.contract(call).only(rules).report();
    List<MigrationConformance> sweeps = MigrationConformance.of(report);
    FindingSources sources = folder.sources(report.project());
    Map<MigrationConformance.Status, Integer> counts =
        new EnumMap<>(MigrationConformance.Status.class);
    for (MigrationConformance conformance : sweeps) {
      counts.merge(conformance.status(), 1, Integer::sum);
      TextStyle style =
          conformance.status() == MigrationConformance.Status.DRIFT
              ? TextStyle.BAD
              : conformance.status() == MigrationConformance.Status.CONFORMANT
                  ? TextStyle.GOOD
                  : TextStyle.PLAIN;
      call.out()
          .result(
              SweepResult.of(conformance, sources),
              style,
              "%-10s  %s%s"
                  .formatted(
                      JsonValues.word(conformance.status()),
                      conformance.file(),
                      conformance.baseline() ? " (baseline)" : ""));
      for (LintFinding finding : conformance.live()) {
        call.out()
            .say(
                TextStyle.PLAIN,
                "    line "
                    + finding.location().line()
                    + ", "
                    + finding.rule().id()
                    + ": "
                    + finding.message());
        call.out().say(TextStyle.ACCENT, "      " + conformance.followUp(finding));
      }
      conformance.past().stream()
          .collect(
              Collectors.groupingBy(
                  MigrationsSweepCommand::describeResolution,
                  LinkedHashMap::new,
                  Collectors.counting()))
          .forEach((fate, count) -> call.out().say(TextStyle.QUIET, "    " + count + " " + fate));
    }
    call.out()
        .say(
            TextStyle.HEADING,
            counts.entrySet().stream()
                .map(count -> count.getValue() + " " + JsonValues.word(count.getKey()))
                .collect(Collectors.joining(", ", "In all: ", ".")));
    return ExitStatus.foundIf(counts.containsKey(MigrationConformance.Status.DRIFT));
  }

  private static String describeResolution(TrackedFinding trackedFinding) {
    return trackedFinding.finding().rule().id()
        + (trackedFinding.fixedIn() == null
            ? ", over and done with"
            : ", gone since " + trackedFinding.fixedIn());
  }
}
