package dev.varve.app.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.app.testing.InProcessCli;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.replication.internal.ReplicationNode;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.rollout.spi.EventPolicy;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.testservers.MemoryBus;
import dev.varve.testservers.ScratchResources;
import dev.varve.testservers.SqliteApplication;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that work on a node's file, beside the node or without it. */
class NodeCommandsTest {
  private static final String T = "CREATE TABLE t (id INTEGER PRIMARY KEY)";

  @TempDir Path folder;

  private final List<AutoCloseable> opened = new ArrayList<>();
  private Instant now = Instant.parse("2026-03-01T09:00:00Z");
  private final Time time =
      new Time() {
        @Override
        public Instant now() {
          return now;
        }

        @Override
        public long nanos() {
          return now.toEpochMilli() * 1_000_000;
        }
      };
  private final MemoryBus bus = new MemoryBus(time);

  private SqliteApplication application(String id) {
    SqliteApplication app = new SqliteApplication(folder.resolve(id + ".db"));
    opened.add(app);
    app.run(T);
    return app;
  }

  private NodeFile open(SqliteApplication app) {
    NodeFile file = SqliteNodeFile.open(app.path);
    opened.add(file);
    return file;
  }

  private ReplicationNode start(String id, NodeFile file) {
    EventPolicy policy = EventPolicy.of(TenantSettings.DEFAULTS);
    NodeOptions options =
        new NodeOptions(
            id, "bus", "varve", List.of(), true, Duration.ofSeconds(5), policy, Duration.ZERO);
    HostProcess host = new HostProcess("tester", "1.0", time, Randomness.system(), line -> {});
    return ReplicationNode.start(file, bus, options, false, host, line -> {});
  }

  /** Gives the nodes 20 seconds, which is several heartbeats. */
  private void run(ReplicationNode... nodes) {
    for (int round = 0; round < 50; round++) {
      now = now.plusMillis(400);
      List.of(nodes).forEach(ReplicationNode::step);
    }
  }

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  private InProcessCli cli() {
    return new InProcessCli(folder.resolve("home"));
  }

  @Test
  void anOperatorTendsTheQueueOfAStoppedNode() {
    SqliteApplication a = application("a");
    SqliteApplication b = application("b");
    String db = b.path.toString();
    ReplicationNode nodeA = start("a", open(a));
    try (NodeFile file = SqliteNodeFile.open(b.path)) {
      ReplicationNode nodeB = start("b", file);
      run(nodeA, nodeB);
      a.run("ALTER TABLE t ADD COLUMN x", "INSERT INTO t VALUES (1, x'ff'), (2, 1.5)");
      run(nodeA, nodeB);
    }
    b.run("ALTER TABLE t ADD COLUMN x", "INSERT INTO t VALUES (3, 'local')");

    assertThat(cli().ok("schema", "status", "--db", db, "--json").each("version"))
        .containsExactly("2");
    assertThat(cli().ok("schema", "pending", "--db", db, "--json").each("pending"))
        .containsExactly("2");
    assertThat(cli().ok("event", "export", "--db", db).each("row"))
        .containsExactly("{id=1, x=/w==}", "{id=2, x=1.5}");
    assertThat(cli().refused("node", "remove", "--db", db)).contains("2 parked events", "--force");
    assertThat(cli().ok("schema", "replay", "--db", db).out()).startsWith("2 replayed");
    cli().ok("schema", "label", "--db", db, "0002_add_x");

    run(nodeA, start("b", open(b)));

    for (SqliteApplication app : List.of(a, b)) {
      assertThat(app.rows("SELECT * FROM t ORDER BY 1"))
          .containsExactly("1|xff", "2|1.5", "3|local");
      assertThat(
              cli().ok("schema", "pending", "--db", app.path.toString(), "--json").each("pending"))
          .isEmpty();
    }
    assertThat(nodeA.health().outgoing()).isZero();
    assertThat(nodeA.health().cluster().members().get(1).report().migration())
        .isEqualTo("0002_add_x");
  }

  @Test
  void removingWorksAfterAToolHasDroppedVarvesTables() {
    SqliteApplication a = application("a");
    start("a", open(a));
    a.run("DROP TABLE _varve_log", "DROP TABLE _varve_notes", "DROP TABLE _varve_discarded");
    assertThat(cli().ok("node", "remove", "--db", a.path.toString()).out()).startsWith("Removed");
    assertThat(a.rows("SELECT name FROM sqlite_schema")).containsExactly("t");
  }

  @Test
  void aFileIsLeftAloneUntilANodeCanRunOnIt() throws IOException {
    SqliteApplication a = application("a");
    String db = a.path.toString();
    String nobody = "nats://user:secret@127.0.0.1:" + ScratchResources.refusingPort();
    assertThat(cli().ok("schema", "status", "--db", db).err()).contains("No node has run");
    assertThat(cli().refused("schema", "replay", "--db", db)).contains("no node has run");
    assertThat(cli().refused("node", "run", "--db", db, "--id", "a b", "--nats", nobody))
        .contains("node name");
    assertThat(cli().refused("node", "run", "--db", db, "--id", "a")).contains("no URL");
    assertThat(
            cli()
                .refused(
                    "node",
                    "run",
                    "--db",
                    db,
                    "--id",
                    "a",
                    "--nats",
                    nobody,
                    "--pending-event-ttl",
                    "soon"))
        .contains("pending_event_ttl");
    InProcessCli.Result unreached =
        cli().run("node", "run", "--db", db, "--id", "a", "--nats", nobody);
    assertThat(unreached.status()).isEqualTo(3);
    assertThat(unreached.err()).contains("no server answers").doesNotContain("secret");
    assertThat(cli().ok("node", "remove", "--db", db).out()).contains("nothing of Varve's");
    assertThat(a.rows("SELECT name FROM sqlite_schema")).containsExactly("t");

    Path text = Files.writeString(folder.resolve("text.db"), "This is no database. ".repeat(50));
    assertThat(cli().refused("schema", "status", "--db", text.toString()))
        .contains("not a database");
    assertThat(cli().refused("schema", "status", "--db", db + ".missing")).contains("no such file");
  }
}
