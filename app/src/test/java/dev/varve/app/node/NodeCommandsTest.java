package dev.varve.app.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.testservers.ScratchResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The commands that work on a node's file, beside the node or without it. */
class NodeCommandsTest extends NodeClusterFixture {
  private static final String T = "CREATE TABLE t (id INTEGER PRIMARY KEY)";

  private InProcessCli cli() {
    return new InProcessCli(folder.resolve("home"));
  }

  @Test
  void anOperatorTendsTheQueueOfAStoppedNode() {
    TestNode a = start(2, T).get(0);
    TestNode b = sites.get(1);
    String db = b.app.path.toString();
    a.run("ALTER TABLE t ADD COLUMN x", "INSERT INTO t VALUES (1, x'ff'), (2, 1.5)");
    settle();
    b.stop();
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

    b.start();
    expectEverywhere("1|xff", "2|1.5", "3|local");
    assertThat(a.node.health().cluster().members().get(1).report().migration())
        .isEqualTo("0002_add_x");
  }

  @Test
  void aFileIsLeftAloneUntilANodeCanRunOnIt() throws IOException {
    TestNode a = new TestNode("a", T);
    String db = a.app.path.toString();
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
    assertThat(a.app.rows("SELECT name FROM sqlite_schema")).containsExactly("t");

    Path text = Files.writeString(folder.resolve("text.db"), "This is no database. ".repeat(50));
    assertThat(cli().refused("schema", "status", "--db", text.toString()))
        .contains("not a database");
    assertThat(cli().refused("schema", "status", "--db", db + ".missing")).contains("no such file");
  }
}
