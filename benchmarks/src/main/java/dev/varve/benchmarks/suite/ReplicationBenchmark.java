package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveLauncher;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.testservers.NatsServer;
import dev.varve.testservers.SqliteApplication;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;

/**
 * Runs two node processes and NATS. Compares the time until a large transaction has reached the
 * peer with the time of that transaction, and measures the CPU that an idle node uses.
 */
public record ReplicationBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final String TABLE =
      "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, price REAL, stock INTEGER)";

  /** One default interval of comparison, so that the idle time includes one. */
  private static final int IDLE_MILLIS = 60_000;

  @Override
  public void run() throws Exception {
    try (NatsServer nats = NatsServer.local()) {
      measure(nats);
    } catch (TestAbortedException absent) {
      bench.report().skipped("SQLite nodes", String.valueOf(absent.getMessage()));
    }
  }

  private void measure(NatsServer nats) throws Exception {
    Path folder = bench.environment().freshFolder();
    VarveLauncher varve = bench.launcher("memory:", "256m");
    List<Process> nodes = new ArrayList<>();
    try (SqliteApplication east = new SqliteApplication(folder.resolve("east.db"));
        SqliteApplication west = new SqliteApplication(folder.resolve("west.db"))) {
      for (SqliteApplication app : List.of(east, west)) {
        app.run(TABLE);
        String id = app.equals(east) ? "east" : "west";
        nodes.add(
            varve
                .command(
                    "node", "run", "--db", app.path.toString(), "--id", id, "--nats", nats.url())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start());
      }
      for (Process node : nodes) {
        ResultChecks.require(node.inputReader().readLine() != null, "the node has started");
      }
      measureTransactions(east, west);
      measureIdleCpu(nodes.get(0));
    } finally {
      nodes.forEach(node -> node.destroyForcibly().onExit().join());
    }
  }

  /** The first round is on cold JVMs, and gets a row of its own. */
  private void measureTransactions(SqliteApplication east, SqliteApplication west)
      throws Exception {
    int rows = bench.sized(50_000);
    List<LatencySample> inserts = new ArrayList<>();
    List<LatencySample> arrivals = new ArrayList<>();
    try (Connection writer =
        DriverManager.getConnection("jdbc:sqlite:" + east.path + "?busy_timeout=10000")) {
      for (int round = 0; round <= bench.runner().rounds(); round++) {
        long first = (long) round * rows + 1;
        inserts.add(LatencySample.once(() -> insert(writer, first, rows)));
        arrivals.add(
            LatencySample.once(
                () -> await(west, "SELECT 1 FROM t WHERE id = " + (first + rows - 1))));
        // Wait for an empty outbox, so that the next insert does not wait for the node's lock.
        await(
            east,
            "SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM _varve_notes WHERE key >= x'4f' AND key < x'50')");
      }
    }
    String sums = "SELECT count(*), sum(id), sum(length(name)), sum(price), sum(stock) FROM t";
    ResultChecks.require(west.rows(sums).equals(east.rows(sums)), "the peer has every row");
    String work = String.format(Locale.ROOT, "A transaction of %,d rows reaches a peer", rows);
    String against = "SQLite's insert under the node's triggers";
    PerformanceTarget target = PerformanceTarget.timeAtMost(25);
    bench
        .report()
        .compare(
            work,
            against,
            target,
            arrivals.subList(1, arrivals.size()),
            inserts.subList(1, inserts.size()));
    bench
        .report()
        .compare(
            work + ", just after the nodes start",
            against,
            target,
            arrivals.subList(0, 1),
            inserts.subList(0, 1));
  }

  private static void insert(Connection writer, long first, int rows) throws SQLException {
    writer.setAutoCommit(false);
    try (PreparedStatement insert = writer.prepareStatement("INSERT INTO t VALUES (?, ?, ?, ?)")) {
      for (long id = first; id < first + rows; id++) {
        insert.setLong(1, id);
        insert.setString(2, "product " + id);
        insert.setDouble(3, id / 4.0);
        insert.setLong(4, id % 100);
        insert.addBatch();
      }
      insert.executeBatch();
    }
    writer.setAutoCommit(true);
  }

  private static void await(SqliteApplication app, String query) throws InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMinutes(5).toNanos();
    while (app.rows(query).isEmpty()) {
      ResultChecks.require(System.nanoTime() - deadline < 0, "the nodes come to rest");
      Thread.sleep(10);
    }
  }

  private void measureIdleCpu(Process node) throws InterruptedException {
    // The JVM goes on compiling for a moment after its work.
    Thread.sleep(bench.sized(5_000));
    // The first comparison after a write reads every row. Later ones reuse its digests.
    bench
        .report()
        .percent(
            "CPU of a node in the minute after its last write, of one core",
            cpuPercent(node),
            Double.NaN);
    bench.report().percent("CPU of an idle node, of one core", cpuPercent(node), 2);
  }

  private double cpuPercent(Process node) throws InterruptedException {
    Duration before = cpuTime(node);
    long started = System.nanoTime();
    Thread.sleep(bench.sized(IDLE_MILLIS));
    return 100.0 * cpuTime(node).minus(before).toNanos() / (System.nanoTime() - started);
  }

  private static Duration cpuTime(Process node) {
    return Stream.concat(Stream.of(node.toHandle()), node.descendants())
        .map(process -> process.info().totalCpuDuration().orElseThrow())
        .reduce(Duration.ZERO, Duration::plus);
  }
}
