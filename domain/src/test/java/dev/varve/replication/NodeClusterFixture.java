package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.replication.internal.ReplicationNode;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeAdmin;
import dev.varve.replication.spi.NodeComparison;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingEvents;
import dev.varve.rollout.Reason;
import dev.varve.rollout.spi.EventPolicy;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.testservers.MemoryBus;
import dev.varve.testservers.SqliteApplication;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Real files and real nodes, on a bus in memory, which move only when a test steps them. */
abstract class NodeClusterFixture {
  /** A clock that only a test moves, or that takes this long for each look at it. */
  static final class SteppedTime implements Time {
    long nanos;
    long tick;

    /** What happens elsewhere while a node pauses. */
    Runnable duringPause = () -> {};

    @Override
    public Instant now() {
      return Instant.parse("2026-03-01T09:00:00Z").plusNanos(nanos);
    }

    @Override
    public long nanos() {
      nanos += tick;
      return nanos;
    }

    @Override
    public void pause(Duration duration) {
      duringPause.run();
    }
  }

  /** One application and its node. */
  final class TestNode {
    String id;
    final SqliteApplication app;
    final List<String> said = new ArrayList<>();
    Map<String, String> settings = Map.of();
    List<String> tables = List.of();
    boolean includeVersion = true;
    boolean acceptGap;
    ReplicationNode node;
    private NodeFile file;

    TestNode(String id, String... statements) {
      this.id = id;
      app = new SqliteApplication(folder.resolve(id + ".db"));
      app.run(statements);
      sites.add(this);
    }

    /** Starts the node, with nothing but the file from any run before. */
    TestNode start() {
      stop();
      file = SqliteNodeFile.open(app.path);
      EventPolicy policy = EventPolicy.of(TenantSettings.DEFAULTS.with(settings));
      NodeOptions options =
          new NodeOptions(
              id,
              "bus",
              "varve",
              tables,
              includeVersion,
              Duration.ofSeconds(5),
              policy,
              compareInterval);
      HostProcess host = new HostProcess("tester", "1.0", time, randomness, said::add);
      node = ReplicationNode.start(file, bus, options, acceptGap, host, said::add);
      return this;
    }

    void stop() {
      if (file != null) {
        file.close();
      }
      file = null;
      node = null;
    }

    /** Runs a command on the file, while time passes and the running nodes work. */
    <T> T command(Function<NodeAdmin, T> work) {
      time.duringPause = NodeClusterFixture.this::stepDuringCommand;
      try (NodeFile opened = SqliteNodeFile.open(app.path)) {
        return work.apply(
            new NodeAdmin(opened, new HostProcess("tester", "1.0", time, randomness, said::add)));
      } finally {
        time.duringPause = () -> {};
      }
    }

    NodeComparison repairFrom(String peer) {
      return command(admin -> admin.repair(bus, peer, false));
    }

    NodeComparison join() {
      return command(admin -> admin.join(bus, id, "bus", "varve", null));
    }

    /** Runs statements as a tool does that fires no trigger, and leaves no trace for the node. */
    void edit(String... statements) {
      run(
          "BEGIN IMMEDIATE",
          "CREATE TEMP TABLE mark AS SELECT coalesce(max(position), 0) AS at FROM _varve_log");
      run(statements);
      run(
          "DELETE FROM _varve_log WHERE position > (SELECT at FROM mark)",
          "DROP TABLE mark",
          "COMMIT");
    }

    /** Copies the file with SQLite's backup API, as {@code .backup} does. */
    void backUp() {
      run("backup to " + folder.resolve(id + ".backup"));
    }

    void restore() {
      run("restore from " + folder.resolve(id + ".backup"));
    }

    /** The rows that the last comparisons found to differ, as peer, table, key and kind. */
    List<String> differences() {
      return describe(node.health().comparisons());
    }

    List<String> discarded() {
      return app.rows("SELECT why, event ->> 'row' FROM _varve_discarded");
    }

    void run(String... statements) {
      app.run(statements);
    }

    List<String> rows() {
      return app.rows("SELECT * FROM t ORDER BY 1");
    }

    PendingEvents pending() {
      return node.replica().queues();
    }

    List<Reason.Kind> reasons() {
      return pending().list(null).map(event -> event.reasons().get(0).kind()).toList();
    }
  }

  @TempDir Path folder;

  /** Of the nodes that start from now on. */
  Duration compareInterval = Duration.ofSeconds(2);

  final SteppedTime time = new SteppedTime();
  final MemoryBus bus = new MemoryBus(time);
  final List<TestNode> sites = new ArrayList<>();
  private final Randomness randomness = Randomness.seeded(1);

  /** What the applications do while a command waits. */
  Runnable duringCommand = () -> {};

  private void stepDuringCommand() {
    time.duringPause = () -> {};
    duringCommand.run();
    stepAll();
    time.duringPause = this::stepDuringCommand;
  }

  /** Lets a tenth of a second pass, and steps each running node once. */
  void stepAll() {
    time.nanos += Duration.ofMillis(100).toNanos();
    sites.stream().filter(one -> one.node != null).forEach(one -> one.node.step());
  }

  /** Settles, and goes on for two intervals of comparison. */
  void settleAndCompare() {
    settle();
    for (int i = 0; i < 2 * compareInterval.toMillis() / 100; i++) {
      stepAll();
    }
  }

  void expectHealthy() {
    settleAndCompare();
    for (TestNode one : sites) {
      assertThat(one.node.health().isDegraded()).as("%s: %s", one.id, one.node.health()).isFalse();
      assertThat(one.node.health().comparisons())
          .hasSize(sites.size() - 1)
          .allMatch(NodeComparison::isComplete);
    }
  }

  static List<String> describe(List<NodeComparison> comparisons) {
    List<String> lines = new ArrayList<>();
    for (NodeComparison one : comparisons) {
      for (NodeComparison.TableResult table : one.tables()) {
        table
            .rows()
            .forEach(
                row ->
                    lines.add(
                        one.peer() + " " + table.table() + " " + row.key() + " " + row.kind()));
      }
    }
    return lines;
  }

  /** A statement that inserts this selection for each i from 1 to {@code count}. */
  static String fill(int count, String selection) {
    return "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %s) INSERT INTO t SELECT %s FROM n"
        .formatted(count, selection);
  }

  /** Starts nodes a and b, and more, on files that these statements make. */
  List<TestNode> start(int count, String... statements) {
    IntStream.range(0, count)
        .forEach(i -> new TestNode("abc".substring(i, i + 1), statements).start());
    settle();
    return sites;
  }

  /** Steps the running nodes until none has had anything to do for a while. */
  void settle() {
    for (int round = 0, quiet = 0; quiet < 9; round++) {
      assertThat(round).as("rounds without coming to rest").isLessThan(3_000);
      time.nanos += Duration.ofMillis(400).toNanos();
      quiet++;
      for (TestNode testNode : sites) {
        quiet = testNode.node != null && testNode.node.step() ? 0 : quiet;
      }
    }
  }

  /** Settles, and expects these rows everywhere with nothing parked or on its way. */
  void expectEverywhere(String... rows) {
    settle();
    for (TestNode testNode : sites) {
      assertThat(testNode.pending().list(null).map(PendingEvent::reasons))
          .as(testNode.id)
          .isEmpty();
      assertThat(testNode.rows()).as(testNode.id).containsExactly(rows);
      assertThat(testNode.node.health().outgoing()).as(testNode.id).isZero();
    }
  }

  @AfterEach
  void closeAll() {
    sites.forEach(TestNode::stop);
    sites.forEach(testNode -> testNode.app.close());
  }
}
