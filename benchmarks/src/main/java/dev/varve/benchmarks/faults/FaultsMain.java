package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.BenchmarkEnvironment;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The {@code benchmarks/faults} command: runs fault scenarios against real Varve processes and
 * databases, and exits with 1 if any fails.
 */
@Command(
    name = "benchmarks/faults",
    mixinStandardHelpOptions = true,
    description =
        "Breaks real Varve processes and their databases, and checks that nothing is lost. Exits with 1 if anything is.")
public final class FaultsMain implements Callable<Integer> {
  @Option(
      names = "--scenario",
      split = ",",
      paramLabel = "NAME",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<FaultScenario> scenarios = new ArrayList<>();

  @Option(
      names = "--backend",
      split = ",",
      paramLabel = "NAME",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all that can be started.")
  private List<BenchmarkBackend> backends = new ArrayList<>();

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description =
          "Kills of the service. Other faults that repeat take a tenth as many. Default: 100, or 2 with --short.")
  private @Nullable Integer rounds;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the moments and the damage. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(
      names = "--soak-seconds",
      paramLabel = "N",
      description = "The length of the soak. Default: 1200, or 2 with --short.")
  private @Nullable Integer soakSeconds;

  @Option(
      names = "--soak-rate",
      paramLabel = "N",
      description = "The soak's requests a second. Default: 1000, or 100 with --short.")
  private @Nullable Integer soakRate;

  @Option(
      names = "--tenants",
      paramLabel = "N",
      description =
          "How many tenants the rollout changes, at least 3000. Default: 100000, or 3000 with --short.")
  private @Nullable Integer tenants;

  @Option(
      names = "--short",
      description = "A little of each, with the backends side by side, as CI runs it.")
  private boolean quick;

  private final AtomicInteger failed = new AtomicInteger();

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new FaultsMain()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() {
    FaultRunSettings settings =
        new FaultRunSettings(
            Math.max(1, Objects.requireNonNullElse(rounds, quick ? 2 : 100)),
            seed,
            Duration.ofSeconds(
                Math.max(1, Objects.requireNonNullElse(soakSeconds, quick ? 2 : 1_200))),
            Math.max(1, Objects.requireNonNullElse(soakRate, quick ? 100 : 1_000)),
            Math.max(
                RolloutScenario.MIN_TENANTS,
                Objects.requireNonNullElse(tenants, quick ? 0 : 100_000)),
            quick);
    List<CompletableFuture<?>> runs = new ArrayList<>();
    for (BenchmarkBackend backend :
        backends.isEmpty() ? List.of(BenchmarkBackend.values()) : backends) {
      runs.add(
          CompletableFuture.runAsync(
              () -> run(backend, settings), work -> new Thread(work).start()));
      if (!quick) {
        runs.forEach(CompletableFuture::join);
      }
    }
    runs.forEach(CompletableFuture::join);
    System.out.println(
        failed.get() == 0
            ? "Nothing that ran failed."
            : failed + " FAILED, with --seed " + seed + ".");
    return failed.get() == 0 ? 0 : 1;
  }

  private void run(BenchmarkBackend backend, FaultRunSettings settings) {
    List<FaultScenario> chosen =
        (scenarios.isEmpty()
                ? Stream.of(FaultScenario.values())
                    .filter(each -> !quick || each.isInShortForm(backend))
                : scenarios.stream())
            .filter(each -> each.appliesTo(backend))
            .toList();
    try (BenchmarkEnvironment environment = new BenchmarkEnvironment(List.of(backend))) {
      for (FaultScenario scenario :
          environment.available(backend).isEmpty() ? List.<FaultScenario>of() : chosen) {
        long started = System.nanoTime();
        String outcome = outcome(scenario, environment, backend, settings);
        System.out.printf(
            Locale.ROOT,
            "%-12s  %-14s  %4d s  %s%n",
            backend.title(),
            scenario,
            (System.nanoTime() - started) / 1_000_000_000,
            outcome);
      }
    }
  }

  private String outcome(
      FaultScenario scenario,
      BenchmarkEnvironment environment,
      BenchmarkBackend backend,
      FaultRunSettings settings) {
    try {
      return "held: " + scenario.run(ScenarioContext.of(environment, backend, settings));
    } catch (ScenarioSkippedException skipped) {
      return "*** SKIPPED *** " + skipped.getMessage();
    } catch (Exception e) {
      failed.incrementAndGet();
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      return "*** FAILED *** " + trace;
    }
  }
}
