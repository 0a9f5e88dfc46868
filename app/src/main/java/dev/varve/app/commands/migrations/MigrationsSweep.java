package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.findings.Format;
import dev.varve.app.findings.Sources;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Style;
import dev.varve.contract.internal.Sweep;
import dev.varve.contract.internal.Verdict;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Finding;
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
public final class MigrationsSweep implements Action {
  @Mixin private FolderArgument folder = new FolderArgument();

  @Option(names = "--rules", paramLabel = "GROUP|RULE", split = ",", description = "Only these.")
  private List<String> rules = new ArrayList<>();

  @Mixin private Linter linter = new Linter();

  @Override
  public Exit run(Invocation call) {
    Project project = folder.read(call);
    List<Sweep> sweeps = Sweep.of(linter.run(call, project, rules));
    Sources sources = folder.sources(project);
    Map<Sweep.Status, Integer> counts = new EnumMap<>(Sweep.Status.class);
    for (Sweep sweep : sweeps) {
      counts.merge(sweep.status(), 1, Integer::sum);
      Style style =
          sweep.status() == Sweep.Status.DRIFT
              ? Style.BAD
              : sweep.status() == Sweep.Status.CONFORMANT ? Style.GOOD : Style.PLAIN;
      call.out()
          .result(
              shape(sweep, sources),
              style,
              "%-10s  %s%s"
                  .formatted(
                      Shape.word(sweep.status()),
                      sweep.file(),
                      sweep.baseline() ? " (baseline)" : ""));
      for (Finding finding : sweep.live()) {
        call.out()
            .say(
                Style.PLAIN,
                "    line "
                    + finding.place().line()
                    + ", "
                    + finding.rule().id()
                    + ": "
                    + finding.message());
        call.out().say(Style.ACCENT, "      " + sweep.followUp(finding));
      }
      sweep.past().stream()
          .collect(
              Collectors.groupingBy(
                  MigrationsSweep::fate, LinkedHashMap::new, Collectors.counting()))
          .forEach((fate, count) -> call.out().say(Style.QUIET, "    " + count + " " + fate));
    }
    call.out()
        .say(
            Style.HEADING,
            counts.entrySet().stream()
                .map(count -> count.getValue() + " " + Shape.word(count.getKey()))
                .collect(Collectors.joining(", ", "In all: ", ".")));
    return Exit.foundIf(counts.containsKey(Sweep.Status.DRIFT));
  }

  private static String fate(Verdict verdict) {
    return verdict.finding().rule().id()
        + (verdict.mendedIn() == null
            ? ", over and done with"
            : ", gone since " + verdict.mendedIn());
  }

  private static Shape shape(Sweep sweep, Sources sources) {
    return Shape.of("file", sweep.file())
        .with("status", sweep.status())
        .with("baseline", sweep.baseline())
        .with(
            "findings",
            sweep.live().stream()
                .map(f -> Format.shape(f, sources).with("follow_up", sweep.followUp(f)))
                .toList())
        .with(
            "superseded",
            sweep.past().stream()
                .map(v -> Format.shape(v.finding(), sources).with("superseded_by", v.mendedIn()))
                .toList());
  }
}
