package dev.varve.adapters.postgres.internal.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A temporary PostgreSQL server, started from this machine's own programs. It listens on loopback
 * only, and requires a random password. All the scratch databases that are open at one time share
 * it, and it is removed with the last of them.
 */
final class ThrowawayServer implements AutoCloseable {
  private static final String READY = "varve: ready";

  /**
   * Takes the programs' folder and the port as arguments, and the password as its first line of
   * input. It removes the server when its input ends, which also happens when the JVM is killed.
   */
  private static final String SCRIPT =
      """
      trap '' HUP INT TERM PIPE
      umask 077
      read -r password
      folder=$(mktemp -d "${TMPDIR:-/tmp}/varve-postgres.XXXXXX" 2>/dev/null ||
        mktemp -d /tmp/varve-postgres.XXXXXX) && cd "$folder" || exit
      trap 'cd /; rm -rf "$folder"' EXIT
      printf '%s\\n' "$password" > password
      "$1/initdb" -D data -U postgres -A scram-sha-256 --pwfile password -E UTF8 --locale C -N >/dev/null || exit
      "$1/postgres" -D data -p "$2" -h 127.0.0.1 -k '' -F -c full_page_writes=off -c autovacuum=off \\
        -c max_locks_per_transaction=256 -c temp_file_limit=1GB -c log_min_error_statement=panic >log 2>&1 </dev/null &
      server=$!
      until grep -qs '^ready' data/postmaster.pid; do
        kill -0 $server 2>/dev/null || { cat log; exit 1; }
        sleep 0.05
      done
      echo 'varve: ready'
      read -r unused
      kill -QUIT $server
      wait $server
      """;

  private static @Nullable ThrowawayServer running;

  private final Process process;
  private final PostgresUrl url;
  private int users;

  private ThrowawayServer(Process process, PostgresUrl url) {
    this.process = process;
    this.url = url;
  }

  /** The running server, or a new one. The caller closes it. */
  static synchronized ThrowawayServer acquire() {
    if (running == null) {
      Path binaries =
          PostgresBinaries.find(System.getenv())
              .orElseThrow(
                  () ->
                      failure(
                          "initdb and postgres are not on the PATH, in a usual place or in "
                              + PostgresBinaries.VARIABLE));
      try {
        running = start(binaries);
      } catch (IOException e) {
        throw failure(String.valueOf(e.getMessage()));
      }
    }
    running.users++;
    return running;
  }

  private static ThrowawayServer start(Path binaries) throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    List<String> command = new ArrayList<>();
    if ("root".equals(System.getProperty("user.name"))) {
      // PostgreSQL refuses to run as root.
      command.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
    }
    command.addAll(List.of("/bin/sh", "-c", SCRIPT, "sh", binaries.toString(), "" + port));
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(new File("/")).redirectErrorStream(true);
    builder.environment().keySet().retainAll(List.of("PATH", "TMPDIR", "LD_LIBRARY_PATH"));
    builder.environment().put("LC_ALL", "C");
    Process process = builder.start();
    String password = UUID.randomUUID().toString();
    process.getOutputStream().write((password + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    awaitReady(process.inputReader(UTF_8));
    String url = "postgresql://postgres:%s@127.0.0.1:%s/postgres".formatted(password, port);
    return new ThrowawayServer(process, PostgresUrl.parseAlone(url));
  }

  private static void awaitReady(BufferedReader output) throws IOException {
    List<String> said = new ArrayList<>();
    for (String line = output.readLine(); !READY.equals(line); line = output.readLine()) {
      if (line == null) {
        throw failure("it did not start: " + String.join("; ", said));
      }
      said.add(line.strip());
    }
  }

  private static SqlDatabaseException failure(String why) {
    return new SqlDatabaseException(SqlDatabaseException.Kind.REJECTED, why, null);
  }

  PostgresUrl url() {
    return url;
  }

  @Override
  public void close() {
    synchronized (ThrowawayServer.class) {
      if (--users > 0) {
        return;
      }
      running = null;
    }
    try {
      process.getOutputStream().close();
      process.waitFor(30, TimeUnit.SECONDS);
    } catch (IOException e) {
      throw failure("the temporary server cannot be stopped: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
