package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A node that gets nothing done says so in its health. */
class StalledNodeTest extends NodeClusterFixture {
  private static final String T = "CREATE TABLE t (id INTEGER PRIMARY KEY)";
  private static final String MANY =
      "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300)"
          + " INSERT INTO t SELECT i FROM n";

  @Test
  void aSchemaThatKeepsChangingIsAStallUntilItEnds() {
    TestNode a = start(2, T).get(0);
    a.run("INSERT INTO t VALUES (1)");
    for (int second = 1; second <= 12; second++) {
      a.run("CREATE TABLE scratch (x)", "DROP TABLE scratch");
      time.nanos += Duration.ofSeconds(1).toNanos();
      a.node.step();
      assertThat(a.node.health().isDegraded()).isEqualTo(second >= 10);
    }
    assertThat(a.node.health().trouble()).contains("stalled", "schema keeps changing");
    assertThat(a.said).filteredOn(line -> line.contains("stalled")).hasSize(1);
    expectEverywhere("1");
    assertThat(a.node.health().isDegraded()).isFalse();
  }

  @Test
  void aStepThatHangsIsAStallAndAnIdleNodeIsNot() {
    TestNode a = start(1, T).get(0);
    for (int i = 0; i < 5; i++) {
      settle();
    }
    assertThat(a.node.health().isDegraded()).isFalse();
    time.nanos += Duration.ofSeconds(20).toNanos();
    assertThat(a.node.health().trouble()).contains("stalled");
    assertThat(a.node.health().sinceProgress()).hasSeconds(20);
  }

  @Test
  void aNodeThatIsReadingItsFileForTheFirstTimeIsNotHealthyYet() {
    TestNode a = new TestNode("a", T, MANY).start();
    time.tick = Duration.ofMillis(10).toNanos();
    a.node.step();
    assertThat(a.node.health().trouble()).contains("for the first time");
    settle();
    assertThat(a.node.health().isDegraded()).isFalse();
  }

  @Test
  void localWritesThatKeepIncomingChangesOutAreAStall() {
    TestNode a = start(2, T).get(0);
    a.run(MANY);
    time.tick = Duration.ofMillis(60).toNanos();
    for (int step = 0; step < 20; step++) {
      a.node.step();
    }
    assertThat(a.node.health().trouble()).contains("rows that were written to the file");
  }
}
