package dev.varve.benchmarks.suite;

import dev.varve.Varve;
import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Launcher;
import dev.varve.benchmarks.measure.Sample;
import dev.varve.benchmarks.measure.Target;
import dev.varve.records.Query;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Whole commands on an input and on ten times that, in a heap of 128 MB, on SQLite. */
public record Growth(Bench bench) implements Benchmark {
  private static final int ROWS = 25_000;

  @Override
  public void run() throws Exception {
    Map<String, List<Sample>> large = new LinkedHashMap<>();
    Map<String, List<Sample>> small = new LinkedHashMap<>();
    for (int round = 0; round < Math.min(3, bench.contest().rounds()); round++) {
      Map<String, Sample> least = commands(0.01);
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
                    Target.timeAtMost(11),
                    samples,
                    Objects.requireNonNull(small.get(work))));
  }

  /** A JVM's start is in both times, and would hide even a cost that grew with the square. */
  private static void addBeyond(
      Map<String, Sample> least, Map<String, Sample> timed, Map<String, List<Sample>> samples) {
    timed.forEach(
        (work, sample) ->
            samples
                .computeIfAbsent(work, first -> new ArrayList<>())
                .add(sample.beyond(Objects.requireNonNull(least.get(work)))));
  }

  private Map<String, Sample> commands(double times) throws Exception {
    Launcher varve = bench.launcher(bench.lab().freshStore(Backend.SQLITE), "128m");
    Path home = varve.home();
    int rows = (int) Math.ceil(times * bench.sized(ROWS));
    int migrations = (int) Math.ceil(times * bench.sized(100));
    varve.output(
        "rules",
        "load",
        "--allow-unsigned",
        Files.writeString(home.resolve("rules.json"), Readings.rules(Readings.HOUR)).toString());
    Map<String, ProcessBuilder> commands = new LinkedHashMap<>();
    commands.put(
        "Import 250,000 rows",
        varve.command("catalog", "import", "--with-rows", Inputs.database(home, rows).toString()));
    commands.put(
        "Ingest 250,000 readings",
        varve.command(
            "telemetry",
            "ingest",
            "--subject",
            Readings.SUBJECT,
            Inputs.readings(home, rows).toString()));
    commands.put("Replay them", varve.command("ledger", "replay", "--strict"));
    commands.put("Verify their ledger", varve.command("ledger", "verify"));
    commands.put(
        "Export that store", varve.command("store", "export", home.resolve("backup").toString()));
    commands.put(
        "Lint 1,000 migrations",
        varve.command("migrations", "lint", Inputs.migrations(varve, migrations).toString()));
    Map<String, Sample> samples = new LinkedHashMap<>();
    for (Map.Entry<String, ProcessBuilder> command : commands.entrySet()) {
      samples.put(command.getKey(), StartUp.timed(command.getValue(), 0));
    }
    try (Varve store = Varve.open(varve.store())) {
      Checks.equal(
          (long) rows,
          store.tenant("default").table("orders").query(Query.all()).count(),
          "imported rows");
      Checks.require(store.tenant("default").ledger().size() > rows, "each reading has its entry");
    }
    return samples;
  }
}
