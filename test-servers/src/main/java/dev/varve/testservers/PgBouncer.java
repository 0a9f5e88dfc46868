package dev.varve.testservers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Starts a {@code pgbouncer} process for tests: on a loopback port, in transaction mode, in front
 * of one PostgreSQL server.
 */
public final class PgBouncer implements AutoCloseable {
  private static final String CONFIG =
      """
      [databases]
      * = host=127.0.0.1 port=%s
      [pgbouncer]
      listen_addr = 127.0.0.1
      listen_port = %s
      unix_socket_dir =
      auth_type = trust
      auth_file = users.txt
      pool_mode = transaction
      max_client_conn = 500
      %s
      """;

  private static @Nullable String sharedUrl;

  private final int port = ScratchResources.freePort();
  private final Path folder = ScratchResources.folder("varve-pgbouncer");
  private final Process process;

  private PgBouncer(Path program, int serverPort, String settings) throws IOException {
    Files.writeString(folder.resolve("users.txt"), "\"postgres\" \"\"\n");
    Files.writeString(folder.resolve("config.ini"), CONFIG.formatted(serverPort, port, settings));
    List<String> command = new ArrayList<>(List.of(program.toString(), "config.ini"));
    if (System.getProperty("user.name").equals("root")) {
      // PgBouncer does not run as root. It reads its files again as the user that it becomes.
      command.add(1, "--user=nobody");
      folder.toFile().setExecutable(true, false);
    }
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
  }

  /**
   * The URL of a pooler in front of an embedded server, which hands its sessions to clients in
   * turn.
   */
  public static synchronized String sharedUrl() {
    if (sharedUrl == null) {
      TestPrerequisite.PGBOUNCER.program("pgbouncer");
      PostgresServer server = PostgresServer.embedded();
      Runtime.getRuntime().addShutdownHook(new Thread(server::close));
      PgBouncer pooler = inFrontOf(server, "server_round_robin = 1");
      Runtime.getRuntime().addShutdownHook(new Thread(pooler::close));
      sharedUrl = pooler.url();
    }
    return sharedUrl;
  }

  /**
   * A running pooler of the caller's own. Without the program the test is skipped.
   *
   * @param settings more lines for its configuration, such as {@code pool_mode = session}
   */
  public static PgBouncer inFrontOf(PostgresServer server, String... settings) {
    Path program = TestPrerequisite.PGBOUNCER.program("pgbouncer");
    try {
      PgBouncer pooler = new PgBouncer(program, server.port(), String.join("\n", settings));
      while (!pooler.listens()) {
        if (!pooler.process.isAlive()) {
          throw new IllegalStateException(
              "Cannot start pgbouncer:\n" + Files.readString(pooler.folder.resolve("log")));
        }
        LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
      }
      return pooler;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean listens() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  public int port() {
    return port;
  }

  public String url() {
    return "postgresql://postgres@127.0.0.1:" + port + "/postgres";
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    ScratchResources.delete(folder);
  }
}
