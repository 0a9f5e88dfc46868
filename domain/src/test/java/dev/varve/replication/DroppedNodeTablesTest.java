package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.replication.internal.NodeFileSetup;
import dev.varve.rollout.Reason;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A schema tool drops the tables that Varve keeps in the application's file. */
class DroppedNodeTablesTest extends NodeClusterFixture {
  private static final String[] DROP_ALL = {
    "DROP TABLE _varve_log", "DROP TABLE _varve_notes", "DROP TABLE _varve_discarded"
  };

  private TestNode a;
  private TestNode b;

  @BeforeEach
  void startTwo() {
    a = start(2, "CREATE TABLE t (id INT, part INT, name TEXT, PRIMARY KEY (id, part))").get(0);
    b = sites.get(1);
    a.run("INSERT INTO t VALUES (1, 1, 'old'), (2, 1, 'old')");
    settle();
    settle();
    // Reading the stream from its start would now fail.
    bus.first = 2;
  }

  /** A connection that saw the log missing notices the new one only at a statement that runs. */
  private void reloadSchema() {
    assertThat(a.rows()).isNotEmpty();
  }

  @Test
  void aRunningNodeMakesTheFileWritableAndStops() {
    a.run(DROP_ALL);
    assertThatThrownBy(this::settle).hasMessageContaining("start the node again");
    a.stop();
    reloadSchema();
    a.run("UPDATE t SET name = 'new' WHERE id = 1");
    b.run("DELETE FROM t WHERE id = 2");
    a.start();
    expectEverywhere("1|1|new");
    assertThat(a.app.rows("SELECT why FROM _varve_discarded"))
        .singleElement()
        .asString()
        .contains("dropped");
  }

  @Test
  void startingAStoppedNodeIsEnough() {
    a.stop();
    a.run(DROP_ALL);
    b.run("DELETE FROM t WHERE id = 2");
    settle();
    a.start();
    reloadSchema();
    a.run("UPDATE t SET name = 'new' WHERE id = 1");
    expectEverywhere("1|1|new");
    assertThat(a.said).anyMatch(line -> line.contains("were dropped"));
  }

  @Test
  void parkedEventsAreReadFromTheStreamAgain() {
    b.run("ALTER TABLE t ADD COLUMN x", "UPDATE t SET x = 7");
    settle();
    a.run(DROP_ALL);
    assertThatThrownBy(this::settle).hasMessageContaining("were dropped");
    a.start();
    settle();
    assertThat(a.reasons()).containsOnly(Reason.Kind.MISSING_COLUMN).hasSize(2);
    a.run("ALTER TABLE t ADD COLUMN x");
    expectEverywhere("1|1|old|7", "2|1|old|7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"_varve_log", "_varve_discarded", "_varve_notes"})
  void writesFromBeforeOneTableWasDroppedStillArrive(String table) {
    a.run(
        "UPDATE t SET name = 'new' WHERE id = 1",
        "DELETE FROM t WHERE id = 2",
        "INSERT INTO t VALUES (3, 1, 'new')",
        "DROP TABLE " + table);
    if (table.equals("_varve_notes")) {
      a.start();
    }
    expectEverywhere("1|1|new", "3|1|new");
    a.run("DELETE FROM t WHERE id = 3");
    expectEverywhere("1|1|new");
    assertThat(a.app.rows("SELECT count(*) FROM " + table)).hasSize(1);
  }

  @Test
  void aNodeThatWasRemovedOnPurposeStaysRemoved() {
    NodeFileSetup.remove(a.node.replica(), false);
    assertThatThrownBy(this::settle).hasMessageContaining("were removed");
    assertThat(a.app.rows("SELECT name FROM sqlite_schema WHERE name GLOB '_varve_*'")).isEmpty();
  }
}
