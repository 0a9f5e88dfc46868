package dev.varve.lint.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs {@code git} in a folder. */
public record GitCommand(Path folder) {
  /** What a command prints, if it succeeds. */
  public Optional<String> run(String... arguments) throws IOException {
    Process git = start(arguments);
    try (InputStream output = git.getInputStream()) {
      String printed = new String(output.readAllBytes(), UTF_8);
      return git.onExit().join().exitValue() == 0 ? Optional.of(printed) : Optional.empty();
    }
  }

  public Process start(String... arguments) throws IOException {
    List<String> command = Stream.concat(Stream.of("git"), Arrays.stream(arguments)).toList();
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    // A hook sets these relative to the root of the checkout.
    builder.environment().keySet().removeAll(List.of("GIT_DIR", "GIT_WORK_TREE"));
    return builder.start();
  }
}
