package dev.varve.testservers;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A real {@code nats-server} with JetStream, on a loopback port, for a test to kill and start. */
public final class NatsServer implements AutoCloseable {
  private final Path program;
  private final List<String> options;
  private final int port = ScratchResources.freePort();
  private final Path folder = ScratchResources.folder("varve-nats");
  private @Nullable Process running;

  private NatsServer(Path program, List<String> options) {
    this.program = program;
    this.options = options;
  }

  /** A running server of the caller's own. Without the program the test is skipped. */
  public static NatsServer local(String... options) {
    NatsServer server =
        new NatsServer(TestPrerequisite.NATS.program("nats-server"), List.of(options));
    server.start();
    return server;
  }

  public String url() {
    return "nats://127.0.0.1:" + port;
  }

  /** Starts it again, on the same port and data, and returns once it is ready. */
  public void start() {
    List<String> command = new ArrayList<>(List.of(program.toString(), "-js", "-a", "127.0.0.1"));
    command.addAll(List.of("-p", String.valueOf(port), "-sd", folder.toString()));
    command.addAll(options);
    try {
      running = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    BufferedReader log = running.inputReader(StandardCharsets.UTF_8);
    List<String> said = new ArrayList<>();
    if (log.lines().noneMatch(line -> said.add(line) && line.contains("Server is ready"))) {
      throw new IllegalStateException("Cannot start nats-server:\n" + String.join("\n", said));
    }
    Thread reader = new Thread(() -> discard(log), "nats-log");
    reader.setDaemon(true);
    reader.start();
  }

  private static void discard(BufferedReader log) {
    try {
      log.transferTo(Writer.nullWriter());
    } catch (IOException ended) {
      // The server has been killed.
    }
  }

  /** Sends SIGKILL, and waits for the end. */
  public void kill() {
    if (running != null) {
      running.destroyForcibly().onExit().join();
      running = null;
    }
  }

  @Override
  public void close() {
    kill();
    ScratchResources.delete(folder);
  }
}
