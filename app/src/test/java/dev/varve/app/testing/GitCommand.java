package dev.varve.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.testservers.TestPrerequisite;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Sets up a test's repository. Without git, the calling test is skipped. */
public final class GitCommand {
  private GitCommand() {}

  /** Runs a git command that must succeed. */
  public static void run(Path folder, String... arguments) {
    List<String> command = new ArrayList<>(List.of(TestPrerequisite.GIT.program("git").toString()));
    for (String setting :
        List.of("user.name=test", "user.email=test@example.com", "commit.gpgsign=false")) {
      command.addAll(List.of("-c", setting));
    }
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.startsWith("GIT_"));
    try {
      Process git = builder.start();
      String said = new String(git.getInputStream().readAllBytes(), UTF_8);
      assertThat(git.onExit().join().exitValue()).as(said).isZero();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
