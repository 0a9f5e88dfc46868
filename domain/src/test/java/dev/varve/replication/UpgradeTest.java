package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.spi.node.EventBus;
import dev.varve.replication.spi.ClusterSchemas;
import dev.varve.rollout.Discard;
import dev.varve.rollout.Reason.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Nodes whose schemas change, one at a time. */
class UpgradeTest extends NodeClusterFixture {
  private static final String ADD = "ALTER TABLE t ADD COLUMN email TEXT";

  private TestNode a;
  private TestNode b;

  @BeforeEach
  void startTwo() {
    start(
        2,
        "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, n INTEGER)",
        "INSERT INTO t VALUES (1, 'one', 1), (2, 'two', 2)");
    a = sites.get(0);
    b = sites.get(1);
  }

  private static String[] rebuild(String columns, String values) {
    return new String[] {
      "CREATE TABLE t2 (" + columns + ")",
      "INSERT INTO t2 SELECT " + values + " FROM t",
      "DROP TABLE t",
      "ALTER TABLE t2 RENAME TO t"
    };
  }

  @Test
  void eventsWaitForTheColumnAndReplayByThemselves() {
    a.run(ADD, "UPDATE t SET email = 'x', name = 'new' WHERE id = 1");
    settle();
    assertThat(b.reasons()).containsExactly(Kind.MISSING_COLUMN);
    assertThat(b.node.health().mismatchedEvents()).isEqualTo(1);
    assertThat(b.node.health().cluster().members().get(0).differences())
        .containsExactly("has column t.email (text)");

    b.run("UPDATE t SET n = n + 10");
    settle();
    assertThat(a.rows()).containsExactly("1|new|11|x", "2|two|12|null");
    b.run(ADD);
    expectEverywhere("1|new|11|x", "2|two|12|null");
    assertThat(b.node.health().schema().version()).isEqualTo(2);
    assertThat(b.node.health().isDegraded()).isFalse();
  }

  @Test
  void replayNeverBringsBackARowThatWasDeletedHere() {
    a.run(ADD, "UPDATE t SET email = 'x'");
    settle();
    b.run("DELETE FROM t WHERE id = 1", ADD);
    expectEverywhere("2|two|2|x");
  }

  @Test
  void aBackfillOnAStoppedNodeUndoesNothing() {
    b.stop();
    a.run(ADD, "UPDATE t SET name = 'new' WHERE id = 1", "DELETE FROM t WHERE id = 2");
    settle();
    b.run(ADD, "UPDATE t SET email = 'filled'");
    b.start();
    expectEverywhere("1|new|1|filled");
  }

  @Test
  void aSenderThatIsBehindIsMappedThroughRenamesAndDrops() {
    a.stop();
    a.run(
        "ALTER TABLE t DROP COLUMN name",
        "ALTER TABLE t RENAME COLUMN n TO \"the \"\"count\"",
        "ALTER TABLE t RENAME COLUMN id TO number",
        "ALTER TABLE t ADD COLUMN name2 TEXT");
    a.start();
    b.run("UPDATE t SET n = 5, name = 'lost'", "DELETE FROM t WHERE id = 2");
    settle();
    assertThat(a.rows()).containsExactly("1|5|null");
    assertThat(a.reasons()).isEmpty();
  }

  @Test
  void aColumnThatTookADroppedOnesNameGetsItsOwnValue() {
    String[] replace = {"ALTER TABLE t DROP COLUMN name", "ALTER TABLE t RENAME n TO name"};
    a.run(replace);
    settle();
    b.run("UPDATE t SET name = 'dropped', n = 5 WHERE id = 1");
    settle();
    assertThat(a.rows()).containsExactly("1|5", "2|2");
    b.run(replace);
    expectEverywhere("1|5", "2|2");
  }

  @Test
  void aColumnThatWasRolledBackAndComesAgainIsWaitedFor() {
    for (String statement : List.of(ADD, "ALTER TABLE t DROP COLUMN email")) {
      sites.forEach(node -> node.run(statement));
      settle();
    }
    a.run(ADD, "UPDATE t SET email = 'x' WHERE id = 1");
    settle();
    b.run(ADD);
    expectEverywhere("1|one|1|x", "2|two|2|null");
  }

  @Test
  void aNewTableIsPickedUpWithItsFirstRows() {
    a.run(
        "CREATE TABLE u (id TEXT, n INT, PRIMARY KEY (id, n))",
        "INSERT INTO u VALUES ('early', 1)");
    settle();
    assertThat(b.reasons()).containsExactly(Kind.MISSING_TABLE);
    b.run("CREATE TABLE u (id TEXT, n INT, PRIMARY KEY (id, n))");
    settle();
    assertThat(b.app.rows("SELECT * FROM u")).containsExactly("early|1");
  }

  @Test
  void writesToARebuiltTableBeforeItsTriggersAreBackAreNotLost() {
    b.run("INSERT INTO t VALUES (3, 'three', 3)");
    settle();
    b.run("UPDATE t SET n = 30 WHERE id = 3");
    b.node.step();
    String[] rebuild =
        rebuild("id INTEGER PRIMARY KEY, name TEXT NOT NULL, n INTEGER, f REAL DEFAULT 0", "*, 0");
    for (String statement : rebuild) {
      a.run(statement);
      a.node.step();
    }
    a.run(
        "DELETE FROM t WHERE id = 1",
        "UPDATE t SET n = 20 WHERE id = 2",
        "INSERT INTO t VALUES (4, 'four', 4, 1)");
    settle();
    b.run(rebuild);
    expectEverywhere("2|two|20|0.0", "3|three|30|0.0", "4|four|4|1.0");
  }

  @Test
  void aRenameInARebuildIsKnownByItsValues() {
    a.run(rebuild("number INTEGER PRIMARY KEY, other TEXT, title TEXT", "id, NULL, name"));
    settle();
    b.run("UPDATE t SET name = 'new', n = 9 WHERE id = 1");
    settle();
    assertThat(a.rows()).containsExactly("1|null|new", "2|null|two");
    assertThat(b.reasons()).isEmpty();
  }

  @Test
  void aValueThatTheColumnWouldAlterWaitsForItsType() {
    String[] rebuild = rebuild("id INTEGER PRIMARY KEY, name TEXT, n TEXT", "*");
    a.run(rebuild);
    settle();
    a.run("UPDATE t SET n = '007' WHERE id = 1");
    settle();
    assertThat(b.reasons()).contains(Kind.TYPE_MISMATCH);
    b.run("INSERT INTO t VALUES (3, 'three', 3)");
    settle();
    assertThat(a.rows()).contains("3|three|3");
    b.run(rebuild);
    expectEverywhere("1|one|007", "2|two|2", "3|three|3");
  }

  @Test
  void orderHoldsWhileTheKeyGetsAnotherType() {
    String[] rebuild = rebuild("id TEXT PRIMARY KEY, name TEXT, n INTEGER", "*");
    a.run(rebuild);
    settle();
    a.run("UPDATE t SET name = 'older', n = 0");
    settle();
    assertThat(b.reasons()).contains(Kind.TYPE_MISMATCH);
    b.run("UPDATE t SET name = 'newer' WHERE id = 1", "DELETE FROM t WHERE id = 2");
    settle();
    b.run(rebuild);
    expectEverywhere("1|newer|0");
  }

  @Test
  void aWriteOnItsWayOutlastsAChangeOfTheKeysType() {
    b.stop();
    a.run("UPDATE t SET name = 'older' WHERE id = 1");
    settle();
    b.start();
    bus.down = true;
    b.run("UPDATE t SET name = 'newer' WHERE id = 1");
    b.node.step();
    b.stop();
    String[] rebuild = rebuild("id TEXT PRIMARY KEY, name TEXT, n INTEGER", "*");
    sites.forEach(node -> node.run(rebuild));
    bus.down = false;
    b.start();
    expectEverywhere("1|newer|1", "2|two|2");
  }

  @Test
  void typesThatMeanTheSameHashTheSame() {
    a.run(rebuild("id INTEGER PRIMARY KEY, n INT, name text", "id, n, name"));
    settle();
    assertThat(a.node.health().schema().version()).isEqualTo(1);
    assertThat(a.node.health().cluster().mismatched()).isEmpty();
    assertThat(bus.messages).isEmpty();
  }

  @Test
  void hashesDecideWhoMatchesWhateverTheVersionsAndTheOrder() {
    a.run(ADD);
    settle();
    a.run("ALTER TABLE t DROP COLUMN email");
    new TestNode("c", "CREATE TABLE t (id INTEGER PRIMARY KEY, name BLOB)").start();
    settle();
    List<EventBus.NodePost> posts = new ArrayList<>(bus.posts());
    ClusterSchemas cluster = ClusterSchemas.of(null, posts, time.now(), null);
    Collections.reverse(posts);
    assertThat(ClusterSchemas.of(null, posts, time.now(), null)).isEqualTo(cluster);
    assertThat(cluster.members())
        .map(member -> member.report().version())
        .containsExactly(3L, 1L, 1L);
    assertThat(cluster.mismatched()).containsExactly("c");
    assertThat(cluster.members().get(2).differences())
        .containsExactly("lacks column t.n (int64)", "has t.name as bytes, not text");
  }

  @Test
  void aSilentNodeShowsAsSuch() {
    b.stop();
    time.nanos += Duration.ofSeconds(16).toNanos();
    settle();
    assertThat(a.node.health().cluster().silent()).containsExactly("b");
  }

  @Test
  void anExpiredEventRaisesAnAlertAndItsDiscardIsRecorded() {
    b.settings = Map.of("auto_replay", "false", "pending_event_ttl", "1h");
    b.start();
    a.run(ADD, "UPDATE t SET email = 'x' || id");
    settle();
    b.run(ADD);
    time.nanos += Duration.ofHours(1).toNanos();
    settle();
    assertThat(b.said).filteredOn(line -> line.contains("expired")).hasSize(1);
    assertThat(b.node.health().isDegraded()).isTrue();

    String first = b.pending().list("t").findFirst().orElseThrow().id();
    b.pending().discard(Discard.ids(List.of(first)).withNote("unwanted"));
    assertThat(b.pending().replay(null).replayed()).isEqualTo(1);
    assertThat(b.rows()).containsExactly("1|one|1|null", "2|two|2|x2");
    assertThat(b.app.rows("SELECT actor, why, event FROM _varve_discarded").get(0))
        .contains("tester", "unwanted", "x1");
  }
}
