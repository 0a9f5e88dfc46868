package dev.varve.benchmarks.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Runs {@code ./varve} as a user would.
 *
 * @param heap such as {@code 256m}
 */
public record VarveLauncher(Path home, String store, String heap) {
  public ProcessBuilder command(String... args) {
    List<String> words =
        new ArrayList<>(
            List.of(
                requireNonNull(System.getProperty("varve.launcher"), "varve.launcher is not set")));
    words.addAll(List.of(args));
    ProcessBuilder process = new ProcessBuilder(words);
    process
        .environment()
        .keySet()
        .removeAll(List.of("VARVE_SERVER", "VARVE_TOKEN", "VARVE_TENANT"));
    process
        .environment()
        .putAll(
            Map.of(
                "VARVE_HOME",
                home.toString(),
                "VARVE_STORE",
                store,
                "VARVE_JAVA_OPTS",
                "-Xmx" + heap));
    return process;
  }

  /** Its standard output. It must exit with 0. */
  public String output(String... args) throws IOException {
    Process process = command(args).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IllegalStateException(
          "varve "
              + String.join(" ", args)
              + " exited with "
              + process.exitValue()
              + ": "
              + output);
    }
    return output.strip();
  }
}
