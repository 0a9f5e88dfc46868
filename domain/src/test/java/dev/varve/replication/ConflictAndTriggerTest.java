package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.rollout.Reason;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Concurrent writes, and applications whose triggers or collations get in the way of a change. */
class ConflictAndTriggerTest extends NodeClusterFixture {
  private static final String T = "CREATE TABLE t (id INTEGER PRIMARY KEY, state TEXT)";

  @Test
  void twoInsertsOfOneKeyAreAConflictThatKeepsTheLosingRowOnEveryNode() {
    start(3, T);
    sites.get(0).run("INSERT INTO t (state) VALUES ('from a')", "INSERT INTO t VALUES (9, 'same')");
    sites.get(1).run("INSERT INTO t (state) VALUES ('from b')", "INSERT INTO t VALUES (9, 'same')");
    expectEverywhere("1|from b", "9|same");

    for (TestNode node : sites) {
      assertThat(node.discarded())
          .singleElement()
          .asString()
          .startsWith("conflict")
          .contains("from a");
      assertThat(node.node.health().counts().keyConflicts()).isEqualTo(1);
      assertThat(node.said).anyMatch(line -> line.contains("inserted the same key"));
    }
  }

  @Test
  void onlyAConcurrentWriteCountsAsOverwritten() {
    start(2, T, fill(1, "i, 'old'"));
    sites.forEach(node -> node.run("UPDATE t SET state = '" + node.id + "'"));
    expectEverywhere("1|b");
    sites.get(0).run("UPDATE t SET state = 'later'");
    expectEverywhere("1|later");

    assertThat(sites)
        .map(node -> node.node.health().counts().overwritten())
        .containsExactly(0L, 1L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "RAISE(ABORT, 'send it (first)')",
        "raise(FAIL, 'no')",
        "RAISE(IGNORE)",
        "RAISE(ROLLBACK, 'no')"
      })
  void aGuardThatTheWriterPassedStepByStepStopsNoPeer(String raise) {
    TestNode a =
        start(
                2,
                T,
                fill(2, "i, 'draft'"),
                "CREATE TABLE local (line)",
                """
            CREATE TRIGGER steps BEFORE UPDATE ON t BEGIN
              SELECT %s WHERE OLD.state = 'draft' AND NEW.state = 'paid';
              INSERT INTO local VALUES ('RAISE(' || NEW.state);
            END"""
                    .formatted(raise),
                "CREATE TRIGGER first BEFORE INSERT ON t WHEN NEW.state <> 'draft' BEGIN SELECT %s; END"
                    .formatted(raise),
                "CREATE TRIGGER keep BEFORE DELETE ON t WHEN OLD.state = 'draft' BEGIN SELECT %s; END"
                    .formatted(raise))
            .get(0);
    TestNode b = sites.get(1);
    String triggers = "SELECT sql FROM sqlite_schema WHERE type = 'trigger' ORDER BY rowid";
    List<String> before = b.app.rows(triggers);

    a.run(
        "INSERT INTO t VALUES (3, 'draft')",
        "UPDATE t SET state = 'sent'",
        "UPDATE t SET state = 'paid'",
        "DELETE FROM t WHERE id = 2");
    expectEverywhere("1|paid", "3|paid");
    assertThat(b.app.rows("SELECT * FROM local")).containsExactly("RAISE(paid");
    assertThat(b.app.rows(triggers)).isEqualTo(before);
  }

  @Test
  void aLaterTriggerThatEndsEarlyOrWritesThroughAViewMakesNoDifference() {
    TestNode a =
        start(
                2,
                T,
                "CREATE TABLE history (id BLOB PRIMARY KEY)",
                "CREATE VIEW entry AS SELECT 1 AS one")
            .get(0);
    for (TestNode node : sites) {
      node.run(
          "CREATE TRIGGER v INSTEAD OF INSERT ON entry BEGIN INSERT INTO history VALUES (randomblob(9)); END",
          "CREATE TRIGGER early AFTER INSERT ON t BEGIN INSERT INTO entry VALUES (1); SELECT RAISE(IGNORE); END");
    }
    settle();
    a.run("INSERT INTO t VALUES (1, 'new')");

    expectEverywhere("1|new");
    assertThat(sites.get(1).app.rows("SELECT * FROM history"))
        .hasSize(1)
        .isEqualTo(a.app.rows("SELECT * FROM history"));
  }

  @Test
  void aChangeThatALocalTriggerBreaksIsParkedAndReported() {
    TestNode a = start(2, T, fill(1, "i, 'old'")).get(0);
    TestNode b = sites.get(1);
    b.run(
        "CREATE TABLE local (id UNIQUE)",
        "INSERT INTO local VALUES (1)",
        "CREATE TRIGGER copy AFTER UPDATE ON t BEGIN INSERT INTO local VALUES (NEW.id); END");
    a.run("UPDATE t SET state = 'new'");
    settleAndCompare();

    assertThat(b.reasons()).containsExactly(Reason.Kind.CONSTRAINT);
    assertThat(a.differences()).containsExactly("b t [1] VALUES");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id TEXT COLLATE NOCASE, v, PRIMARY KEY (id COLLATE BINARY)",
        "id TEXT, v, PRIMARY KEY (id COLLATE NOCASE)",
        "id TEXT COLLATE RTRIM PRIMARY KEY, v COLLATE NOCASE"
      })
  void keysMatchAsThePrimaryKeysOwnCollationSays(String columns) {
    TestNode a = start(2, "CREATE TABLE t (" + columns + ")").get(0);
    for (String write :
        List.of(
            "INSERT INTO t VALUES ('key', 'x'), ('other', 'x')",
            "REPLACE INTO t VALUES ('KEY', 'y')",
            "REPLACE INTO t VALUES ('key ', 'z')",
            "UPDATE t SET id = 'OTHER', v = 'X' WHERE v = 'x' AND id = 'other'",
            "DELETE FROM t WHERE v = 'y'")) {
      a.run(write);
      settle();
      String all = "SELECT * FROM t ORDER BY id COLLATE BINARY";
      assertThat(sites.get(1).app.rows(all)).as(write).isEqualTo(a.app.rows(all));
    }
  }

  @Test
  void wideningTheListOfTablesOneNodeAtATimeLosesNothing() {
    for (String id : List.of("a", "b")) {
      new TestNode(id, T, "CREATE TABLE u (id INTEGER PRIMARY KEY)").tables = List.of("u");
    }
    TestNode a = sites.get(0).start();
    TestNode b = sites.get(1).start();
    a.run("INSERT INTO t VALUES (1, 'before a lists it')");
    a.tables = List.of();
    a.start()
        .run(
            "INSERT INTO t VALUES (2, hex(zeroblob(5000))), (3, 'first'), (4, 'deleted')",
            "INSERT INTO u VALUES (1)");
    settle();
    a.run(
        "UPDATE t SET state = 'second' WHERE id = 3",
        "DELETE FROM t WHERE id = 4",
        "DELETE FROM u");
    b.run("INSERT INTO t VALUES (5, 'before b lists it')");
    settle();
    b.stop();
    a.run("UPDATE t SET state = 'third' WHERE id = 3");
    settle();
    b.tables = List.of();
    b.start();

    settleAndCompare();
    expectEverywhere(
        "1|before a lists it", "2|" + "0".repeat(10_000), "3|third", "5|before b lists it");
    assertThat(b.app.rows("SELECT * FROM u")).isEmpty();
    expectHealthy();
  }
}
