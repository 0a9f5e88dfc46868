package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.replication.internal.NodeFileSetup;
import dev.varve.rollout.Reason;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Nodes whose schemas are the same. */
class ReplicationTest extends NodeClusterFixture {
  private static final String T = "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT)";

  private TestNode a;
  private TestNode b;

  private void startWith(String... statements) {
    a = start(2, statements).get(0);
    b = sites.get(1);
  }

  @Test
  void writesArriveAndAreNotEchoed() {
    startWith(T, "INSERT INTO t VALUES (7, 'before'), (8, 'before'), (9, 'before')");
    assertThat(bus.messages).isEmpty();
    a.run(
        "INSERT INTO t VALUES (1, 'a'), (2, 'b')",
        "UPDATE t SET name = 'after' WHERE id = 7",
        "UPDATE t SET id = 3 WHERE id = 8",
        "DELETE FROM t WHERE id = 9",
        "BEGIN",
        "INSERT INTO t VALUES (4, 'never')",
        "ROLLBACK");
    expectEverywhere("1|a", "2|b", "3|before", "7|after");
    assertThat(bus.messages).hasSize(1);
  }

  @Test
  void writesBeforeTheFirstStepAreNotTakenForOldRows() {
    a = new TestNode("a", T, "INSERT INTO t VALUES (1, 'old'), (2, 'old')").start();
    b = new TestNode("b", T, "INSERT INTO t VALUES (1, 'old'), (2, 'old')").start();
    a.run(
        "UPDATE t SET name = 'new'", "DELETE FROM t WHERE id = 2", "INSERT INTO t VALUES (3, 'c')");
    expectEverywhere("1|new", "3|c");
  }

  @Test
  void touchingOldRowsSendsThem() {
    a = new TestNode("a", T, "INSERT INTO t VALUES (1, 'only here')").start();
    b = new TestNode("b", T).start();
    settle();
    assertThat(b.rows()).isEmpty();
    a.run("UPDATE t SET id = id");
    expectEverywhere("1|only here");
  }

  @Test
  void valuesKeepTheirStorageClassAndBytes() {
    startWith("CREATE TABLE t (k, \"a \"\"b\" , v, PRIMARY KEY (k, \"a \"\"b\")) WITHOUT ROWID");
    List<String> values =
        List.of(
            "9223372036854775807",
            "-9223372036854775808",
            "0.1",
            "1e999",
            "4.9e-324",
            "'1'",
            "''",
            "x''",
            "x'00ff'",
            "'a' || char(0) || 'b'",
            "CAST(x'c328ff' AS TEXT)",
            "'😀'",
            "2.0");
    values.forEach(value -> a.run("INSERT INTO t VALUES (%s, 1, %s)".formatted(value, value)));
    a.run("INSERT INTO t VALUES ('large', 1, randomblob(100000)), ('zero', 1, -0.0)");
    settle();
    String query = "SELECT typeof(k), hex(k), typeof(v), hex(v), v FROM t ORDER BY k";
    assertThat(b.app.rows(query)).hasSize(values.size() + 2).isEqualTo(a.app.rows(query));
    b.run("DELETE FROM t");
    expectEverywhere();
  }

  @Test
  void theLaterWriteInTheStreamWinsAndNoLocalWriteFlickers() {
    startWith(T, "INSERT INTO t VALUES (1, 'old'), (2, 'old')");
    a.run("UPDATE t SET name = 'a' WHERE id = 1", "DELETE FROM t WHERE id = 2");
    b.run("UPDATE t SET name = 'b'");
    a.node.step();
    b.node.step();
    assertThat(b.rows()).containsExactly("1|b", "2|b");
    expectEverywhere("1|b", "2|b");
  }

  @Test
  void aMessageThatIsSentTwiceIsAppliedOnce() {
    startWith(T);
    a.run("INSERT INTO t VALUES (1, 'first')");
    settle();
    b.run("UPDATE t SET name = 'second'");
    settle();
    bus.messages.add(bus.messages.get(0));
    expectEverywhere("1|second");
  }

  @Test
  void nothingIsLostWhileTheBusOrANodeIsDown() {
    startWith(T);
    bus.down = true;
    a.run("INSERT INTO t VALUES (1, 'no bus')");
    settle();
    assertThat(a.node.health().trouble()).contains("it is down");
    a.stop();
    a.run("INSERT INTO t VALUES (2, 'no node')");
    a.start();
    bus.down = false;
    expectEverywhere("1|no bus", "2|no node");
    assertThat(a.node.health().isDegraded()).isFalse();
  }

  @Test
  void aNodeBehindTheRetentionSaysSo() {
    startWith(T);
    b.stop();
    for (int id = 1; id <= 2; id++) {
      a.run("INSERT INTO t VALUES (" + id + ", 'x')");
      settle();
    }
    bus.first = 2;
    assertThatThrownBy(b.start().node::step).hasMessageContaining("messages 1 to 1 are gone");
    assertThat(b.rows()).isEmpty();

    b.acceptGap = true;
    b.start();
    settle();
    assertThat(b.rows()).containsExactly("2|x");
    assertThat(b.app.rows("SELECT why FROM _varve_discarded"))
        .singleElement()
        .asString()
        .contains("gap");
    bus.identity = "second";
    assertThatThrownBy(b.node::step).hasMessageContaining("not the stream");
  }

  @Test
  void aNodesOwnEventThatFellInAGapOverridesNoLaterWrite() {
    startWith(T);
    String fillsAMessage = "hex(zeroblob(1500))";
    b.run("INSERT INTO t VALUES (1, %s), (2, %s)".formatted(fillsAMessage, fillsAMessage));
    b.node.step();
    b.stop();
    assertThat(bus.messages).hasSize(2);
    settle();
    bus.first = 2;
    a.run("UPDATE t SET name = 'newer'");
    settle();

    b.acceptGap = true;
    b.start();
    expectEverywhere("1|newer", "2|newer");
  }

  @Test
  void aCopyOfAFileJoinsWhereItLeftOff() {
    startWith(T);
    a.run("INSERT INTO t VALUES (1, 'x')");
    settle();
    a.run("VACUUM INTO '" + folder.resolve("c.db") + "'");
    bus.first = 2;
    new TestNode("c").start().run("INSERT INTO t VALUES (2, 'y')");
    a.run("INSERT INTO t VALUES (3, 'z')");
    expectEverywhere("1|x", "2|y", "3|z");
  }

  @Test
  void tablesThatCannotBeFollowedAreNamed() {
    startWith(T, "CREATE TABLE log (line)", "CREATE TABLE d1_migrations (id INTEGER PRIMARY KEY)");
    a.run("INSERT INTO log VALUES (1)", "INSERT INTO d1_migrations VALUES (1)");
    settle();
    assertThat(bus.messages).isEmpty();
    assertThat(a.said)
        .contains("Table log is left out: it has no primary key.")
        .anyMatch(line -> line.startsWith("Table d1_migrations is left out"));
  }

  @Test
  void aNodeTakesOnlyTheTablesThatItLists() {
    startWith(T, "CREATE TABLE u (id INTEGER PRIMARY KEY)");
    b.tables = List.of("T");
    b.start().run("INSERT INTO u VALUES (2)");
    a.run("INSERT INTO u VALUES (1)", "INSERT INTO t VALUES (1, 'x')");
    expectEverywhere("1|x");
    assertThat(List.of(a, b))
        .map(node -> node.app.rows("SELECT * FROM u"))
        .containsExactly(List.of("1"), List.of("2"));
  }

  @Test
  void uniqueValuesThatMoveOrAreReplacedArrive() {
    startWith(
        "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE)",
        "INSERT INTO t VALUES (1, 'a'), (2, 'b'), (3, 'c')");
    a.run(
        "UPDATE t SET name = NULL WHERE id = 1",
        "UPDATE t SET name = 'a' WHERE id = 2",
        "UPDATE t SET name = 'b' WHERE id = 1",
        "INSERT OR REPLACE INTO t VALUES (4, 'c')");
    settle();
    expectEverywhere("1|b", "2|a", "4|c");
  }

  @Test
  void aTrueClashOfUniqueValuesIsParkedUntilSomebodySettlesIt() {
    startWith("CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE ON CONFLICT REPLACE)");
    a.run("INSERT INTO t VALUES (1, 'same')");
    b.run("INSERT INTO t VALUES (2, 'same')");
    settle();
    assertThat(b.rows()).containsExactly("2|same");
    assertThat(b.reasons()).containsExactly(Reason.Kind.CONSTRAINT);
    b.run("UPDATE t SET name = 'other'");
    expectEverywhere("1|same", "2|other");
  }

  @Test
  void theApplicationsTriggersKeepItsIndexAndRepeatNoReplicatedWrite() {
    startWith(
        "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, stamp)",
        "CREATE TABLE audit (id BLOB PRIMARY KEY)",
        "CREATE VIRTUAL TABLE search USING fts5(name)",
        "CREATE TRIGGER early BEFORE INSERT ON t BEGIN INSERT INTO audit VALUES (randomblob(9)); END",
        """
        CREATE TRIGGER late AFTER INSERT ON t BEGIN
          UPDATE t SET stamp = random() WHERE id = NEW.id; INSERT INTO search VALUES (NEW.name);
        END""");
    a.run("INSERT INTO t (name) VALUES ('needle')");
    expectEverywhere(a.rows().get(0));
    assertThat(b.app.rows("SELECT * FROM audit"))
        .hasSize(1)
        .isEqualTo(a.app.rows("SELECT * FROM audit"));
    assertThat(b.app.rows("SELECT * FROM search('needle')")).hasSize(1);
  }

  @Test
  void generatedColumnsAndCaselessKeysFollow() {
    startWith("CREATE TABLE t (id TEXT COLLATE NOCASE PRIMARY KEY, n INT, twice AS (2 * n))");
    a.run("INSERT INTO t VALUES ('key', 1)");
    settle();
    b.run("UPDATE t SET id = 'KEY', n = 2");
    expectEverywhere("KEY|2|4");
  }

  @Test
  void whatIsNotAppliedIsOnTheRecord() {
    startWith(T);
    b.settings = Map.of("require_version_in_events", "true");
    b.start();
    a.includeVersion = false;
    a.start().run("INSERT INTO t VALUES (1, 'bare')");
    bus.messages.add("not Varve's".getBytes(StandardCharsets.UTF_8));
    settle();
    assertThat(b.rows()).isEmpty();
    assertThat(b.app.rows("SELECT why, event FROM _varve_discarded"))
        .satisfiesExactly(
            line -> assertThat(line).contains("message 1"),
            line -> assertThat(line).contains("missing_version", "bare"));
  }

  @Test
  void removingLeavesTheFileAsItWasButNeverLosesAWriteUnasked() {
    a = new TestNode("a", T);
    List<String> before = a.app.rows("SELECT name, sql FROM sqlite_schema");
    a.start().run("INSERT INTO t VALUES (1, 'x')");
    assertThatThrownBy(() -> NodeFileSetup.remove(a.node.replica(), false))
        .hasMessageContaining("--force");
    settle();
    NodeFileSetup.remove(a.node.replica(), false);
    assertThat(a.app.rows("SELECT name, sql FROM sqlite_schema")).isEqualTo(before);
    assertThat(a.rows()).containsExactly("1|x");
  }
}
