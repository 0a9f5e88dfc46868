package dev.varve.benchmarks;

import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Lab;
import dev.varve.benchmarks.measure.Chart;
import dev.varve.benchmarks.measure.Contest;
import dev.varve.benchmarks.measure.Report;
import dev.varve.benchmarks.suite.Backfill;
import dev.varve.benchmarks.suite.Bench;
import dev.varve.benchmarks.suite.Benchmark;
import dev.varve.benchmarks.suite.Flood;
import dev.varve.benchmarks.suite.Growth;
import dev.varve.benchmarks.suite.HistorySize;
import dev.varve.benchmarks.suite.ManyTenants;
import dev.varve.benchmarks.suite.Reads;
import dev.varve.benchmarks.suite.StartUp;
import dev.varve.benchmarks.suite.ThroughService;
import dev.varve.benchmarks.suite.Windows;
import dev.varve.benchmarks.suite.Writes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command behind {@code benchmarks/run}. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    description = "Measures Varve beside its peers, and prints a table.")
public final class Main implements Callable<Integer> {
  private enum Part {
    WRITES(Writes::new),
    READS(Reads::new),
    TELEMETRY(Windows::new),
    BACKFILL(Backfill::new),
    TENANTS(ManyTenants::new),
    FLOOD(Flood::new),
    SERVICE(ThroughService::new),
    START(StartUp::new),
    GROWTH(Growth::new),
    HISTORY(HistorySize::new);

    @SuppressWarnings("ImmutableEnumChecker") // each is a constructor
    private final Function<Bench, Benchmark> benchmark;

    Part(Function<Bench, Benchmark> benchmark) {
      this.benchmark = benchmark;
    }
  }

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "PART",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Part> parts = new ArrayList<>();

  @Option(
      names = "--backend",
      split = ",",
      paramLabel = "NAME",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all that can be started.")
  private List<Backend> backends = new ArrayList<>();

  @Option(
      names = "--rounds",
      description = "How often the sides take turns. Default: ${DEFAULT-VALUE}.")
  private int rounds = 5;

  @Option(
      names = "--seconds",
      description = "The length of one side's turn. Default: ${DEFAULT-VALUE}.")
  private double seconds = 2;

  @Option(
      names = "--tiny",
      description =
          "A hundredth of the data and short turns, to check that all runs. Its figures mean nothing.")
  private boolean tiny;

  @Option(
      names = "--migrations",
      paramLabel = "DIR",
      description = "The folder whose lint is timed. Default: 40 generated files.")
  private @Nullable Path migrations;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Also draws the ratios against peers, as SVG.")
  private @Nullable Path chart;

  @Option(
      names = "--profile",
      description =
          "Also runs each side under Flight Recorder, and says on stderr where its time went.")
  private boolean profile;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Report report = new Report(System.out);
    Contest contest =
        new Contest(
            tiny ? 1 : Math.max(1, rounds),
            Duration.ofMillis(tiny ? 50 : (long) (1_000 * seconds)),
            profile ? System.err : null);
    try (Lab lab = new Lab(backends.isEmpty() ? List.of(Backend.values()) : backends)) {
      Bench bench = new Bench(lab, contest, report, tiny ? 100 : 1, migrations);
      report.begin(lab.describe());
      for (Part part : parts.isEmpty() ? List.of(Part.values()) : parts) {
        part.benchmark.apply(bench).run();
      }
    }
    if (chart != null) {
      Files.writeString(chart, Chart.of(report.againstPeers()));
    }
    return 0;
  }
}
