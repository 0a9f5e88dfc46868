package dev.varve.app.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.ServiceProcess;
import dev.varve.app.testing.TestHttpClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** {@code varve node run} as a process of its own, with its endpoints on a free loopback port. */
final class NodeProcess implements AutoCloseable {
  private final Process process;
  private final Path log;
  private TestHttpClient http;

  /** Starts it, and does not wait. */
  NodeProcess(Path db, String id, String nats) throws IOException {
    log = Path.of(db + ".log");
    List<String> command = new ArrayList<>(ServiceProcess.varve());
    command.addAll(List.of("node", "run", "--json", "--port", "0", "--publish-interval", "1s"));
    command.addAll(List.of("--db", db.toString(), "--id", id, "--nats", nats));
    command.addAll(List.of("--home", db.resolveSibling("home").toString()));
    process =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
  }

  /** Its endpoints, once it has announced them. */
  TestHttpClient http() {
    if (http == null) {
      String first =
          process
              .inputReader(UTF_8)
              .lines()
              .findFirst()
              .orElseThrow(() -> new AssertionError(log()));
      http = new TestHttpClient((String) InProcessCli.object(first).get("url"), null);
    }
    return http;
  }

  Map<String, Object> health() {
    if (!process.isAlive()) {
      throw new AssertionError("The node has ended:\n" + log());
    }
    return http().get("/health").json();
  }

  String log() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGKILL, and waits for the end. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
