package dev.varve.benchmarks.lab;

import static java.util.Objects.requireNonNull;

import dev.varve.testservers.FdbServer;
import dev.varve.testservers.PostgresServer;
import dev.varve.testservers.ScratchResources;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/**
 * A run's temporary folder and a durable database server for each backend, all removed on close.
 */
public final class BenchmarkEnvironment implements AutoCloseable {
  private final Path folder;
  private final Set<BenchmarkBackend> backends;
  private @Nullable PostgresServer postgres;
  private @Nullable FdbServer fdb;
  private int made;

  /** FoundationDB is left out, loudly, if there is no {@code fdbserver} on the PATH. */
  public BenchmarkEnvironment(Collection<BenchmarkBackend> wanted) {
    this(wanted, ScratchResources.root());
  }

  /** With all its data under {@code parent}. */
  public BenchmarkEnvironment(Collection<BenchmarkBackend> wanted, Path parent) {
    folder = ScratchResources.folder(parent, "varve-lab");
    backends = EnumSet.copyOf(wanted);
    if (backends.contains(BenchmarkBackend.POSTGRES)) {
      postgres = PostgresServer.durable(parent);
    }
    try {
      fdb = backends.contains(BenchmarkBackend.FDB) ? FdbServer.local(parent) : null;
    } catch (TestAbortedException absent) {
      System.err.println("*** SKIPPED *** " + absent.getMessage());
      backends.remove(BenchmarkBackend.FDB);
    }
  }

  /** The candidates that are available in this run. */
  public List<BenchmarkBackend> available(BenchmarkBackend... candidates) {
    return Stream.of(candidates).filter(backends::contains).toList();
  }

  public PostgresServer postgres() {
    return requireNonNull(postgres);
  }

  public FdbServer fdb() {
    return requireNonNull(fdb);
  }

  /** A name that nothing in this run has used. */
  public String freshName() {
    return "run" + ++made;
  }

  public Path freshFolder() throws IOException {
    return Files.createDirectory(folder.resolve(freshName()));
  }

  /** The URL of an empty Varve store. */
  public String freshStore(BenchmarkBackend backend) {
    return switch (backend) {
      case SQLITE -> "sqlite:" + folder.resolve(freshName() + ".db");
      case POSTGRES -> postgres().url() + "?prefix=" + freshName();
      case FDB -> fdb().url() + "?prefix=" + freshName();
    };
  }

  /** The JDBC URL of an empty database or schema, as durable as a Varve store. */
  public String freshDatabase(BenchmarkBackend backend) throws SQLException {
    if (backend == BenchmarkBackend.SQLITE) {
      return "jdbc:sqlite:"
          + folder.resolve(freshName() + ".db")
          + "?journal_mode=WAL&synchronous=FULL&cache_size=-32768&busy_timeout=30000";
    }
    String schema = freshName();
    String url =
        "jdbc:postgresql://127.0.0.1:"
            + postgres().port()
            + "/postgres?user=postgres&currentSchema="
            + schema;
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE SCHEMA " + schema);
    }
    return url;
  }

  /** The machine and the servers, as they report themselves. */
  public List<String> describe() throws SQLException, IOException {
    List<String> lines = new ArrayList<>();
    lines.add(
        "%d cores, Java %s, a heap of %d MiB; an append and fsync takes %d us"
            .formatted(
                Runtime.getRuntime().availableProcessors(),
                Runtime.version(),
                Runtime.getRuntime().maxMemory() >> 20,
                fsyncMicros()));
    lines.add(
        ask(
            BenchmarkBackend.SQLITE,
            "SELECT 'SQLite ' || sqlite_version() || ', ' || journal_mode || ', synchronous ' || synchronous"
                + " FROM pragma_journal_mode, pragma_synchronous"));
    if (postgres != null) {
      lines.add(
          ask(
              BenchmarkBackend.POSTGRES,
              "SELECT 'PostgreSQL: ' || string_agg(name || ' ' || current_setting(name), ', ') FROM pg_settings"
                  + " WHERE name IN ('server_version', 'fsync', 'synchronous_commit', 'shared_buffers')"));
    }
    if (fdb != null) {
      lines.add("FoundationDB: one process, single memory");
    }
    return lines;
  }

  private String ask(BenchmarkBackend backend, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(freshDatabase(backend));
        Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(sql)) {
      row.next();
      return row.getString(1);
    }
  }

  private long fsyncMicros() throws IOException {
    long[] micros = new long[51];
    try (FileChannel file =
        FileChannel.open(
            folder.resolve(freshName()), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      for (int i = 0; i < micros.length; i++) {
        long started = System.nanoTime();
        file.write(ByteBuffer.allocate(4_096));
        file.force(true);
        micros[i] = (System.nanoTime() - started) / 1_000;
      }
    }
    Arrays.sort(micros);
    return micros[micros.length / 2];
  }

  @Override
  public void close() {
    if (postgres != null) {
      postgres.close();
    }
    if (fdb != null) {
      fdb.close();
    }
    ScratchResources.delete(folder);
  }
}
