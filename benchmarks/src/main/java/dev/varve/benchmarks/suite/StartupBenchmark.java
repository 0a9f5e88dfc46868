package dev.varve.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveLauncher;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Compares the time of a whole {@code migrations lint} process with that of a JVM that prints one
 * line.
 */
public record StartupBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  /** The baseline: a program that prints one line. */
  public static final class OneLine {
    private OneLine() {}

    public static void main(String[] args) {
      System.out.println("ready");
    }
  }

  @Override
  public void run() throws Exception {
    VarveLauncher varve = bench.launcher("memory:", "512m");
    Path folder =
        bench.migrations() != null
            ? bench.migrations()
            : GeneratedInputs.migrations(varve, bench.sized(40));
    ProcessBuilder lint = varve.command("migrations", "lint", folder.toString());
    ProcessBuilder least =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            Path.of(OneLine.class.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString(),
            OneLine.class.getName());
    requireReport(lint);
    int rounds = bench.runner().rounds();
    // Findings give the status 1.
    List<List<LatencySample>> samples =
        bench.runner().run(rounds - 1, 4 * rounds - 3, () -> timed(lint, 1), () -> timed(least, 0));
    bench
        .report()
        .compare(
            "`migrations lint` on " + folder.getFileName(),
            "a JVM that prints one line",
            PerformanceTarget.timeAtMost(12),
            samples.get(0),
            samples.get(1));
  }

  /** A JVM that cannot start also exits with 1, and quickly. */
  private static void requireReport(ProcessBuilder lint) throws IOException {
    String report = new String(lint.start().getInputStream().readAllBytes(), UTF_8);
    ResultChecks.require(report.contains(" migration"), "lint gives its report: " + report);
  }

  static LatencySample timed(ProcessBuilder command, int worstStatus) throws Exception {
    command
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.INHERIT);
    return LatencySample.once(
        () ->
            ResultChecks.require(
                command.start().waitFor() <= worstStatus, command.command() + " succeeded"));
  }
}
