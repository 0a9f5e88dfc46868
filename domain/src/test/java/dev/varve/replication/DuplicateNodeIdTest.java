package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.replication.spi.SchemaReport;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Two nodes under one id, and restarts that only look like that. */
class DuplicateNodeIdTest extends NodeClusterFixture {
  private static final String T = "CREATE TABLE t (id INTEGER PRIMARY KEY)";
  private static final String TAKEN = "another running node has that id";

  private TestNode fileNamed(String id) {
    TestNode other = new TestNode("other", T);
    other.id = id;
    return other;
  }

  @Test
  void aSecondNodeIsRefusedBeforeItChangesItsFile() {
    TestNode a = start(1, T).get(0);
    TestNode second = fileNamed("a");
    time.duringPause =
        () -> {
          time.nanos += Duration.ofMillis(250).toNanos();
          a.node.step();
        };
    assertThatThrownBy(second::start).hasMessageContaining(TAKEN);
    assertThat(second.app.rows("SELECT name FROM sqlite_schema")).containsExactly("t");
  }

  @Test
  void ofACopyAndItsOriginalTheOneThatStartedLaterStops() {
    TestNode a = start(1, T).get(0);
    a.run("VACUUM INTO '" + folder.resolve("copy.db") + "'");
    TestNode copy = new TestNode("copy");
    copy.id = "a";
    copy.start();
    assertThatThrownBy(this::settle).hasMessageContaining(TAKEN);
    copy.stop();
    settle();
    assertThat(a.said).anyMatch(line -> line.startsWith("Another node has started with the id a"));
    assertThat(a.node.health().isDegraded()).isFalse();
  }

  @Test
  void ofTwoThatStartAtOnceExactlyOneStops() {
    TestNode first = new TestNode("a", T).start();
    time.nanos += 1_000;
    TestNode second = fileNamed("a").start();
    first.node.step();
    assertThatThrownBy(second.node::step).hasMessageContaining(TAKEN);
    second.stop();
    settle();
    assertThat(first.node.health().isDegraded()).isFalse();
  }

  @Test
  void aNodeGivesWayToOneOfTheReleaseWhichPostsNoRun() {
    TestNode a = start(1, T).get(0);
    SchemaReport posted = SchemaReport.parse(bus.posts().get(0).text());
    bus.post("a", posted.toJson());
    a.start();
    settle();
    bus.post("a", posted.toJson());
    assertThatThrownBy(this::settle).hasMessageContaining(TAKEN);
  }

  @Test
  void anotherFileMayTakeTheIdOfANodeThatHasJustStopped() {
    TestNode a = start(1, T).get(0);
    a.run("INSERT INTO t VALUES (1)");
    settle();
    a.stop();
    TestNode successor = fileNamed("a").start();
    settle();
    assertThat(successor.rows()).containsExactly("1");
    assertThat(successor.said).isEmpty();
  }
}
