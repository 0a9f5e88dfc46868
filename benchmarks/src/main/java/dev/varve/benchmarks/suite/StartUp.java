package dev.varve.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Launcher;
import dev.varve.benchmarks.measure.Sample;
import dev.varve.benchmarks.measure.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** {@code migrations lint} as a whole process, beside the least that a JVM can do. */
public record StartUp(Bench bench) implements Benchmark {
  /** The peer. */
  public static final class OneLine {
    private OneLine() {}

    public static void main(String[] args) {
      System.out.println("ready");
    }
  }

  @Override
  public void run() throws Exception {
    Launcher varve = bench.launcher("memory:", "512m");
    Path folder =
        bench.migrations() != null ? bench.migrations() : Inputs.migrations(varve, bench.sized(40));
    ProcessBuilder lint = varve.command("migrations", "lint", folder.toString());
    ProcessBuilder least =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            Path.of(OneLine.class.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString(),
            OneLine.class.getName());
    requireReport(lint);
    int rounds = bench.contest().rounds();
    // Findings give the status 1.
    List<List<Sample>> samples =
        bench
            .contest()
            .run(rounds - 1, 4 * rounds - 3, () -> timed(lint, 1), () -> timed(least, 0));
    bench
        .report()
        .compare(
            "`migrations lint` on " + folder.getFileName(),
            "a JVM that prints one line",
            Target.timeAtMost(12),
            samples.get(0),
            samples.get(1));
  }

  /** A JVM that cannot start also exits with 1, and quickly. */
  private static void requireReport(ProcessBuilder lint) throws IOException {
    String report = new String(lint.start().getInputStream().readAllBytes(), UTF_8);
    Checks.require(report.contains(" migration"), "lint gives its report: " + report);
  }

  static Sample timed(ProcessBuilder command, int worstStatus) throws Exception {
    command
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.INHERIT);
    return Sample.once(
        () ->
            Checks.require(
                command.start().waitFor() <= worstStatus, command.command() + " succeeded"));
  }
}
