package dev.varve.benchmarks.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveLauncher;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The exit status of a finished command, and its standard output and error combined. */
record CommandResult(int status, String output) {
  static CommandResult of(VarveLauncher launcher, String... args) throws IOException {
    return of(launcher.command(args));
  }

  static CommandResult of(ProcessBuilder command) throws IOException {
    Process process = command.redirectErrorStream(true).start();
    // One that hangs is killed, and fails by its status.
    CompletableFuture.delayedExecutor(5, TimeUnit.MINUTES).execute(process::destroyForcibly);
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new CommandResult(process.onExit().join().exitValue(), output.strip());
  }

  /** Requires a refusal in Varve's own words, with no stack trace. */
  void requireRefusal(int expected, String words) {
    ResultChecks.require(
        status == expected
            && output.contains("Cannot ")
            && output.contains(words)
            && !output.contains("\tat "),
        "the command exits with " + expected + " and says \"" + words + "\": " + this);
  }
}
