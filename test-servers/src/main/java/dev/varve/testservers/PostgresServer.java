package dev.varve.testservers;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;

/** A real PostgreSQL server. */
public final class PostgresServer implements AutoCloseable {
  private static @Nullable String sharedUrl;

  private final int port = Scratch.freePort();
  private final Path folder;
  private @Nullable EmbeddedPostgres running;

  private final boolean durable;

  private PostgresServer(Path parent, boolean durable) {
    folder = Scratch.folder(parent, "varve-postgres");
    this.durable = durable;
  }

  /** The URL in VARVE_TEST_POSTGRES; else of a container; else of the embedded server. */
  public static synchronized String sharedUrl() {
    if (sharedUrl == null) {
      String given = System.getenv("VARVE_TEST_POSTGRES");
      if (given != null && !given.isBlank()) {
        sharedUrl = given;
      } else if (Docker.answers()) {
        sharedUrl = startContainer();
      } else {
        PostgresServer server = embedded();
        Runtime.getRuntime().addShutdownHook(new Thread(server::close));
        sharedUrl = server.url();
      }
    }
    return sharedUrl;
  }

  private static String startContainer() {
    // Testcontainers removes it when the JVM ends.
    GenericContainer<?> container = new GenericContainer<>("postgres:17");
    String password = UUID.randomUUID().toString();
    container.addEnv("POSTGRES_PASSWORD", password);
    container.addExposedPort(5432);
    container.setWaitStrategy(Wait.forLogMessage(".*ready to accept connections.*\\s", 2));
    container.start();
    return "postgresql://postgres:%s@%s:%s/postgres"
        .formatted(password, container.getHost(), container.getMappedPort(5432));
  }

  /** A running server of the caller's own, to stop and start. */
  public static PostgresServer embedded() {
    return started(Scratch.root(), false);
  }

  /** The same, but one that flushes each commit to disk, as a server in production does. */
  public static PostgresServer durable(Path parent) {
    return started(parent, true);
  }

  private static PostgresServer started(Path parent, boolean durable) {
    PostgresServer server = new PostgresServer(parent, durable);
    server.start();
    return server;
  }

  public String url() {
    return "postgresql://postgres@127.0.0.1:" + port + "/postgres";
  }

  public int port() {
    return port;
  }

  /** Starts the server again, on the same port and data. */
  public void start() {
    try {
      running =
          EmbeddedPostgres.builder()
              .setPort(port)
              .setDataDirectory(folder)
              .setCleanDataDirectory(false)
              .setRegisterShutdownHook(false)
              .setServerConfig("listen_addresses", "127.0.0.1")
              .setServerConfig("fsync", durable ? "on" : "off")
              .setServerConfig("synchronous_commit", durable ? "on" : "off")
              .setPGStartupWait(Duration.ofSeconds(60))
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public boolean isRunning() {
    return postmaster().isPresent();
  }

  /** Ends the server and each of its sessions with SIGKILL, so the next start must recover. */
  public void kill() throws IOException {
    List<ProcessHandle> all =
        postmaster().stream()
            .flatMap(first -> Stream.concat(Stream.of(first), first.descendants()))
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    all.forEach(process -> process.onExit().join());
    // Otherwise pg_ctl would signal whichever process has that id next.
    Files.deleteIfExists(folder.resolve("postmaster.pid"));
    stop();
  }

  private Optional<ProcessHandle> postmaster() {
    try (Stream<String> lines = Files.lines(folder.resolve("postmaster.pid"))) {
      return lines.findFirst().map(Long::valueOf).flatMap(ProcessHandle::of);
    } catch (IOException stopped) {
      return Optional.empty();
    }
  }

  /** Stops the server, ending its sessions. */
  public void stop() {
    try {
      if (running != null) {
        running.close();
        running = null;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    stop();
    Scratch.delete(folder);
  }
}
