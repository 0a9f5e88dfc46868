package dev.varve.testservers;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;

/**
 * Starts, stops and kills an embedded PostgreSQL server for tests, and runs SQL on it. {@link
 * #sharedUrl} supplies one server for all tests, which may instead be external or in a container.
 */
public final class PostgresServer implements AutoCloseable {
  private static @Nullable String sharedUrl;

  private final int port = ScratchResources.freePort();
  private final Path folder;
  private @Nullable EmbeddedPostgres running;

  private final boolean durable;

  PostgresServer(Path parent, boolean durable) {
    folder = ScratchResources.folder(parent, "varve-postgres");
    this.durable = durable;
  }

  /** The URL in VARVE_TEST_POSTGRES; else of a container; else of the embedded server. */
  public static synchronized String sharedUrl() {
    if (sharedUrl == null) {
      String given = System.getenv("VARVE_TEST_POSTGRES");
      if (given != null && !given.isBlank()) {
        sharedUrl = given;
      } else if (DockerDetector.isAvailable()) {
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
    return started(ScratchResources.root(), false);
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

  Path folder() {
    return folder;
  }

  /** Runs one statement as the superuser, and returns its first value, or "" if it has none. */
  public String sql(String statement) {
    try (Connection connection = connect()) {
      return firstValue(connection, statement);
    } catch (SQLException e) {
      throw new IllegalStateException("Cannot run " + statement, e);
    }
  }

  /** A new connection of the superuser. */
  public Connection connect() throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=postgres");
  }

  static String firstValue(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      if (!statement.execute(sql)) {
        return "";
      }
      ResultSet rows = statement.getResultSet();
      return rows.next() ? Objects.requireNonNullElse(rows.getString(1), "") : "";
    }
  }

  /** Waits up to a minute for a query to return true. */
  public void await(String condition) {
    long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
    while (!sql(condition).equals("t")) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("This was still false after a minute: " + condition);
      }
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
  }

  /** Changes a setting of the running server, for all sessions and for later starts. */
  public void configure(String name, String value) {
    sql("ALTER SYSTEM SET %s = '%s'".formatted(name, value));
    sql("SELECT pg_reload_conf()");
    await("SELECT current_setting('%s') = '%s'".formatted(name, value));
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

  /**
   * Stops the server like {@code pg_ctl -m immediate}: no checkpoint, and no wait for a standby.
   */
  public void stopImmediately() {
    Optional<ProcessHandle> postmaster = postmaster();
    if (postmaster.isPresent()) {
      try {
        new ProcessBuilder("sh", "-c", "kill -QUIT " + postmaster.get().pid()).start();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      // Removing this file is the last thing that the server does.
      while (postmaster.get().isAlive() && Files.exists(folder.resolve("postmaster.pid"))) {
        LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
      }
    }
    stop();
  }

  private Optional<ProcessHandle> postmaster() {
    try (Stream<String> lines = Files.lines(folder.resolve("postmaster.pid"))) {
      return lines.findFirst().map(Long::valueOf).flatMap(ProcessHandle::of);
    } catch (IOException stopped) {
      return Optional.empty();
    }
  }

  /** Stops the server like {@code pg_ctl -m fast}, ending its sessions. */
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
    ScratchResources.delete(folder);
  }
}
