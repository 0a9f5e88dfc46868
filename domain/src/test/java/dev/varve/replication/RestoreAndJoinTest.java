package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that go back in time or start empty, and a stream that loses its end. */
class RestoreAndJoinTest extends NodeClusterFixture {
  private static final String T = "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT)";

  private TestNode a;
  private TestNode b;

  @BeforeEach
  void startTwo() {
    a = start(2, T, fill(3, "i, 'old'")).get(0);
    b = sites.get(1);
  }

  private void expectStop(TestNode node) {
    int published = bus.messages.size();
    assertThatThrownBy(this::settle).hasMessageContaining("varve node join");
    assertThatThrownBy(node::start).hasMessageContaining("varve node join");
    node.stop();
    assertThat(bus.messages).hasSize(published);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRestoredFileStopsAndAJoinKeepsTheWritesThatOverwriteNothing(boolean whileRunning) {
    a.run("UPDATE t SET name = 'in the backup' WHERE id = 1");
    a.backUp();
    settle();
    b.run("UPDATE t SET name = 'newer' WHERE id < 3");
    settle();
    if (!whileRunning) {
      a.stop();
    }
    a.restore();
    a.run("UPDATE t SET name = name || '!' WHERE id > 1", "INSERT INTO t VALUES (4, 'new')");
    if (!whileRunning) {
      a.start();
    }
    expectStop(a);
    assertThatThrownBy(() -> a.repairFrom("b")).hasMessageContaining("varve node join");

    a.join();
    a.start();
    expectEverywhere("1|newer", "2|newer", "3|old!", "4|new");
    assertThat(a.discarded()).anyMatch(line -> line.contains("{\"id\":2,\"name\":\"old!\"}"));
    expectHealthy();
  }

  @Test
  void aRestoreIsNoticedFromTheStreamAloneWhenThePostIsGone() {
    a.backUp();
    a.run("INSERT INTO t VALUES (4, 'after the backup')");
    settle();
    a.stop();
    bus.withdraw("a");
    a.restore();
    a.start();
    expectStop(a);

    a.acceptGap = true;
    a.start();
    expectEverywhere("1|old", "2|old", "3|old", "4|after the backup");
  }

  @Test
  void anotherNodesFileInPlaceOfThisOneIsRefused() {
    b.run("backup to " + folder.resolve("a.backup"));
    a.restore();
    assertThatThrownBy(this::settle).hasMessageContaining("the file of node b");
    a.stop();
    assertThatThrownBy(a::start).hasMessageContaining("varve node join");
  }

  @Test
  void aFileThatIsMovedOverTheNodesFileStopsIt() throws IOException {
    a.backUp();
    Files.move(folder.resolve("a.backup"), a.app.path, StandardCopyOption.REPLACE_EXISTING);
    assertThatThrownBy(a.node::step).hasMessageContaining("another file has taken its place");
  }

  @Test
  void aStreamThatLostItsTailIsNoticedAfterItHasGrownAgain() {
    a.run("INSERT INTO t VALUES (4, 'kept')");
    settle();
    b.stop();
    a.run("INSERT INTO t VALUES (5, 'lost')");
    settle();
    a.stop();
    bus.messages.remove(1);
    b.start().run("INSERT INTO t VALUES (6, 'in its place')");
    settle();

    assertThatThrownBy(a.start().node::step).hasMessageContaining("has lost messages");
    a.acceptGap = true;
    a.start();
    settleAndCompare();
    assertThat(b.differences()).containsExactly("a t [5] ONLY_THERE");
    b.repairFrom("a");
    expectHealthy();
  }

  @Test
  void anEmptyFileJoinsWithSchemaAndRowsWhileApplicationsWrite() {
    a.run(
        fill(2_000, "i + 10, hex(zeroblob(i % 50))"),
        "INSERT INTO t VALUES (5, hex(zeroblob(9000)))");
    settle();
    bus.first = bus.messages.size() + 1L;
    TestNode c = new TestNode("c");
    Random random = new Random(1);
    List<String> writtenOnC = new ArrayList<>();
    duringCommand =
        () -> {
          int id = 11 + random.nextInt(2_100);
          sites
              .get(random.nextInt(2))
              .run(
                  random.nextBoolean()
                      ? "DELETE FROM t WHERE id = " + id
                      : "REPLACE INTO t VALUES (%s, 'live')".formatted(id));
          if (!c.app.rows("SELECT 1 FROM sqlite_schema WHERE name = '_varve_log'").isEmpty()) {
            writtenOnC.add(5_000 + writtenOnC.size() + "|from c");
            c.run("INSERT INTO t VALUES (%s, 'from c')".formatted(4_999 + writtenOnC.size()));
          }
        };

    assertThat(c.join().isComplete()).isTrue();
    c.start();
    settle();
    expectEverywhere(a.rows().toArray(String[]::new));
    assertThat(a.rows()).hasSizeGreaterThan(1_900).containsAll(writtenOnC);
    assertThat(writtenOnC).isNotEmpty();
    assertThat(c.discarded()).isEmpty();
    expectHealthy();
  }

  @Test
  void aNodeThatStartedEmptySaysSoAndJoinsWithoutStopping() {
    TestNode c = new TestNode("c", T).start();
    settleAndCompare();
    assertThat(c.differences()).contains("a t [1] ONLY_THERE");

    c.join();
    expectEverywhere("1|old", "2|old", "3|old");
    expectHealthy();
  }

  @Test
  void aJoinRefusesAnotherSchemaOrAnIdInUseAndChangesNothing() {
    TestNode c = new TestNode("c", "CREATE TABLE t (id INTEGER PRIMARY KEY)");
    assertThatThrownBy(c::join).hasMessageContaining("migrations");
    c.id = "b";
    assertThatThrownBy(c::join).hasMessageContaining("another running node has that id");
    assertThat(c.app.rows("SELECT name FROM sqlite_schema")).containsExactly("t");
  }
}
