package dev.varve.benchmarks;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.BenchmarkEnvironment;
import dev.varve.benchmarks.measure.BenchmarkReport;
import dev.varve.benchmarks.measure.InterleavedRunner;
import dev.varve.benchmarks.measure.RatioChart;
import dev.varve.benchmarks.suite.AuditLevelBenchmark;
import dev.varve.benchmarks.suite.BackfillBenchmark;
import dev.varve.benchmarks.suite.BenchmarkContext;
import dev.varve.benchmarks.suite.CheckScalingBenchmark;
import dev.varve.benchmarks.suite.CountBenchmark;
import dev.varve.benchmarks.suite.HistorySizeBenchmark;
import dev.varve.benchmarks.suite.IncrementBenchmark;
import dev.varve.benchmarks.suite.InputScalingBenchmark;
import dev.varve.benchmarks.suite.ManyTenantsBenchmark;
import dev.varve.benchmarks.suite.NoisyNeighbourBenchmark;
import dev.varve.benchmarks.suite.ReadBenchmark;
import dev.varve.benchmarks.suite.ReplicationBenchmark;
import dev.varve.benchmarks.suite.RolloutBenchmark;
import dev.varve.benchmarks.suite.RunnableBenchmark;
import dev.varve.benchmarks.suite.ServiceOverheadBenchmark;
import dev.varve.benchmarks.suite.StartupBenchmark;
import dev.varve.benchmarks.suite.TelemetryWindowBenchmark;
import dev.varve.benchmarks.suite.WriteBenchmark;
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

/** The {@code benchmarks/run} command: measures Varve beside its peers, and prints a table. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    description = "Measures Varve beside its peers, and prints a table.")
public final class BenchmarksMain implements Callable<Integer> {
  private enum BenchmarkName {
    WRITES(WriteBenchmark::new),
    INCREMENTS(IncrementBenchmark::new),
    COUNTS(CountBenchmark::new),
    AUDIT(AuditLevelBenchmark::new),
    CHECK(CheckScalingBenchmark::new),
    READS(ReadBenchmark::new),
    TELEMETRY(TelemetryWindowBenchmark::new),
    BACKFILL(BackfillBenchmark::new),
    TENANTS(ManyTenantsBenchmark::new),
    ROLLOUT(RolloutBenchmark::new),
    FLOOD(NoisyNeighbourBenchmark::new),
    SERVICE(ServiceOverheadBenchmark::new),
    START(StartupBenchmark::new),
    NODES(ReplicationBenchmark::new),
    GROWTH(InputScalingBenchmark::new),
    HISTORY(HistorySizeBenchmark::new);

    @SuppressWarnings("ImmutableEnumChecker") // each is a constructor
    private final Function<BenchmarkContext, RunnableBenchmark> benchmark;

    BenchmarkName(Function<BenchmarkContext, RunnableBenchmark> benchmark) {
      this.benchmark = benchmark;
    }
  }

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "PART",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<BenchmarkName> parts = new ArrayList<>();

  @Option(
      names = "--backend",
      split = ",",
      paramLabel = "NAME",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all that can be started.")
  private List<BenchmarkBackend> backends = new ArrayList<>();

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
        new CommandLine(new BenchmarksMain())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    BenchmarkReport report = new BenchmarkReport(System.out);
    InterleavedRunner runner =
        new InterleavedRunner(
            tiny ? 1 : Math.max(1, rounds),
            Duration.ofMillis(tiny ? 50 : (long) (1_000 * seconds)),
            profile ? System.err : null);
    try (BenchmarkEnvironment environment =
        new BenchmarkEnvironment(
            backends.isEmpty() ? List.of(BenchmarkBackend.values()) : backends)) {
      BenchmarkContext bench =
          new BenchmarkContext(environment, runner, report, tiny ? 100 : 1, migrations);
      report.begin(environment.describe());
      for (BenchmarkName benchmarkName :
          parts.isEmpty() ? List.of(BenchmarkName.values()) : parts) {
        benchmarkName.benchmark.apply(bench).run();
      }
    }
    if (chart != null) {
      Files.writeString(chart, RatioChart.of(report.againstPeers()));
    }
    return 0;
  }
}
