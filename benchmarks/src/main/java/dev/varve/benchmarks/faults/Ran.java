package dev.varve.benchmarks.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Launcher;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A command that has ended, with both of its streams. */
record Ran(int status, String output) {
  static Ran of(Launcher launcher, String... args) throws IOException {
    return of(launcher.command(args));
  }

  static Ran of(ProcessBuilder command) throws IOException {
    Process process = command.redirectErrorStream(true).start();
    // One that hangs is killed, and fails by its status.
    CompletableFuture.delayedExecutor(5, TimeUnit.MINUTES).execute(process::destroyForcibly);
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Ran(process.onExit().join().exitValue(), output.strip());
  }

  /** Requires a refusal in Varve's own words, with no stack trace. */
  void requireRefusal(int expected, String words) {
    Checks.require(
        status == expected
            && output.contains("Cannot ")
            && output.contains(words)
            && !output.contains("\tat "),
        "the command exits with " + expected + " and says \"" + words + "\": " + this);
  }
}
