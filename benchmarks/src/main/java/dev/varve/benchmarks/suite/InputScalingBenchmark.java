package dev.varve.benchmarks.suite;

import dev.varve.Varve;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveLauncher;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.records.Query;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Measures how the time of whole commands grows when their input is ten times larger, in a heap of
 * 128 MB, on SQLite.
 */
public record InputScalingBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final int ROWS = 25_000;

  @Override
  public void run() throws Exception {
    Map<String, List<LatencySample>> large = new LinkedHashMap<>();
    Map<String, List<LatencySample>> small = new LinkedHashMap<>();
    for (int round = 0; round < Math.min(3, bench.runner().rounds()); round++) {
      Map<String, LatencySample> least = commands(0.01);
      addBeyond(least, commands(1), small);
      addBeyond(least, commands(10), large);
    }
    large.forEach(
        (work, samples) ->
            bench
                .report()
                .compare(
                    work,
                    "a tenth of that",
                    PerformanceTarget.timeAtMost(11),
                    samples,
                    Objects.requireNonNull(small.get(work))));
  }

  /** A JVM's start is in both times, and would hide even a cost that grew with the square. */
  private static void addBeyond(
      Map<String, LatencySample> least,
      Map<String, LatencySample> timed,
      Map<String, List<LatencySample>> samples) {
    timed.forEach(
        (work, sample) ->
            samples
                .computeIfAbsent(work, first -> new ArrayList<>())
                .add(sample.beyond(Objects.requireNonNull(least.get(work)))));
  }

  private Map<String, LatencySample> commands(double times) throws Exception {
    VarveLauncher varve =
        bench.launcher(bench.environment().freshStore(BenchmarkBackend.SQLITE), "128m");
    Path home = varve.home();
    int rows = (int) Math.ceil(times * bench.sized(ROWS));
    int migrations = (int) Math.ceil(times * bench.sized(100));
    varve.output(
        "rules",
        "load",
        "--allow-unsigned",
        Files.writeString(home.resolve("rules.json"), ReadingGenerator.rules(ReadingGenerator.HOUR))
            .toString());
    Map<String, ProcessBuilder> commands = new LinkedHashMap<>();
    commands.put(
        "Import 250,000 rows",
        varve.command(
            "catalog", "import", "--with-rows", GeneratedInputs.database(home, rows).toString()));
    commands.put(
        "Ingest 250,000 readings",
        varve.command(
            "telemetry",
            "ingest",
            "--subject",
            ReadingGenerator.SUBJECT,
            GeneratedInputs.readings(home, rows).toString()));
    commands.put("Replay them", varve.command("ledger", "replay", "--strict"));
    commands.put("Verify their ledger", varve.command("ledger", "verify"));
    commands.put(
        "Export that store", varve.command("store", "export", home.resolve("backup").toString()));
    commands.put(
        "Lint 1,000 migrations",
        varve.command(
            "migrations", "lint", GeneratedInputs.migrations(varve, migrations).toString()));
    Map<String, LatencySample> samples = new LinkedHashMap<>();
    for (Map.Entry<String, ProcessBuilder> command : commands.entrySet()) {
      samples.put(command.getKey(), StartupBenchmark.timed(command.getValue(), 0));
    }
    try (Varve store = Varve.open(varve.store())) {
      ResultChecks.equal(
          (long) rows,
          store.tenant("default").table("orders").query(Query.all()).count(),
          "imported rows");
      ResultChecks.require(
          store.tenant("default").ledger().size() > rows, "each reading has its entry");
    }
    return samples;
  }
}
