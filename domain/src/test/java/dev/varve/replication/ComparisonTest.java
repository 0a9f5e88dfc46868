package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.replication.spi.NodeComparison;
import dev.varve.rollout.Reason;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nodes find the rows in which their files differ, and a repair makes them equal. */
class ComparisonTest extends NodeClusterFixture {
  private static final String T = "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT)";

  private TestNode a;
  private TestNode b;

  private void startWith(String... statements) {
    a = start(2, statements).get(0);
    b = sites.get(1);
  }

  @Test
  void aDifferenceThatNoTriggerSawIsNamedAndRepaired() {
    startWith(T, fill(3_000, "i, 'row ' || i"));
    expectHealthy();
    b.edit(
        "UPDATE t SET name = 'edited' WHERE id = 77",
        "DELETE FROM t WHERE id = 1500",
        "INSERT INTO t VALUES (9000, 'extra')");
    for (int step = 0; step < 40; step++) {
      stepAll();
    }

    String[] expected = {"a t [77] VALUES", "a t [1500] ONLY_THERE", "a t [9000] ONLY_HERE"};
    assertThat(b.differences()).containsExactlyInAnyOrder(expected);
    assertThat(sites).allMatch(one -> one.node.health().isDegraded());
    assertThat(describe(b.command(admin -> admin.compare(bus))))
        .containsExactlyInAnyOrder(expected);
    assertThat(b.command(admin -> admin.repair(bus, "a", true)).different()).isEqualTo(3);
    assertThat(b.discarded()).isEmpty();

    assertThat(b.repairFrom("a").different()).isEqualTo(3);
    assertThat(b.rows()).isEqualTo(a.rows());
    assertThat(b.discarded())
        .containsExactlyInAnyOrder(
            "replaced by a repair from a|{\"id\":77,\"name\":\"edited\"}",
            "replaced by a repair from a|{\"id\":9000,\"name\":\"extra\"}");
    expectHealthy();
    assertThat(bus.messages).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(k TEXT COLLATE NOCASE, n INT, v, PRIMARY KEY (k, n))",
        "(k TEXT, n INT, v, PRIMARY KEY (k COLLATE NOCASE, n DESC)) WITHOUT ROWID",
        "(k TEXT COLLATE NOCASE, n INT, v, PRIMARY KEY (n, k COLLATE BINARY))",
        "(k, n, v, PRIMARY KEY (k, n))"
      })
  void rangesCoverEveryRowWhateverTheKey(String definition) {
    startWith(
        "CREATE TABLE t " + definition,
        fill(
            1_500,
            "CASE i % 5 WHEN 0 THEN 'a' || i WHEN 1 THEN 'B' || i WHEN 2 THEN i / 4.0 WHEN 3 THEN CAST('x' || i AS BLOB) ELSE CAST(x'ff' || i AS TEXT) END, i % 7, i"));
    expectHealthy();
    b.edit("UPDATE t SET v = -v WHERE v % 101 = 0", "DELETE FROM t WHERE v % 103 = 0");

    assertThat(b.repairFrom("a").different()).isEqualTo(1_500 / 101 + 1_500 / 103);
    String all = "SELECT hex(k), n, v FROM t ORDER BY v";
    assertThat(b.app.rows(all)).isEqualTo(a.app.rows(all));
  }

  @Test
  void trafficGrowsWithTheDifferencesAndNotWithTheTable() {
    compareInterval = Duration.ZERO;
    startWith(T, fill(20_000, "i, 'row ' || i"));
    b.command(admin -> admin.compare(bus));
    assertThat(bus.directBytes).isLessThan(1_000);

    b.edit("UPDATE t SET name = 'edited' WHERE id = 12345");
    assertThat(describe(b.command(admin -> admin.compare(bus))))
        .containsExactly("a t [12345] VALUES");
    assertThat(bus.directBytes).isLessThan(5_000);
  }

  @Test
  void rowsInFlightAreNoFalseAlarm() {
    compareInterval = Duration.ofMillis(100);
    startWith(T, fill(300, "i, 'row'"));
    Random random = new Random(1);
    long passedOver = 0;
    for (int step = 0; step < 600; step++) {
      TestNode one = sites.get(random.nextInt(2));
      int id = random.nextInt(20) * 16;
      one.run(
          random.nextInt(4) == 0
              ? "DELETE FROM t WHERE id = " + id
              : "REPLACE INTO t VALUES (%s, %s)".formatted(id, step));
      time.nanos += Duration.ofMillis(50).toNanos();
      sites.get(random.nextInt(2)).node.step();
      assertThat(one.differences()).isEmpty();
      passedOver +=
          one.node.health().comparisons().stream().mapToLong(NodeComparison::inFlight).sum();
    }
    assertThat(passedOver).isPositive();
    expectHealthy();
  }

  @Test
  void parkedRowsAndNewColumnsAreNoFalseAlarmButOtherRowsAreStillCompared() {
    startWith(T, fill(3, "i, 'row'"));
    a.run(
        "ALTER TABLE t ADD COLUMN extra DEFAULT 1",
        "UPDATE t SET name = 'new', extra = 2 WHERE id = 1");
    b.edit("UPDATE t SET name = 'edited' WHERE id = 3");
    settleAndCompare();

    assertThat(b.reasons()).containsExactly(Reason.Kind.MISSING_COLUMN);
    assertThat(b.node.health().counts().stuck()).isZero();
    assertThat(a.differences()).containsExactly("b t [3] VALUES");
    assertThat(b.differences()).containsExactly("a t [3] VALUES");
    assertThat(b.repairFrom("a").tables().get(0).skipped()).contains("different schemas");
  }

  @Test
  void anEventThatNoSchemaChangeCanFreeDegradesBothNodesUntilARepair() {
    startWith("CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE)");
    a.run("INSERT INTO t VALUES (1, 'same')");
    b.run("INSERT INTO t VALUES (2, 'same')");
    settleAndCompare();
    settleAndCompare();
    assertThat(sites)
        .allMatch(one -> one.node.health().counts().stuck() == 1 && one.node.health().isDegraded());

    b.repairFrom("a");
    assertThat(b.rows()).containsExactly("1|same");
    assertThat(b.reasons()).isEmpty();
    expectHealthy();
  }

  @Test
  void aRepairCanSwapUniqueValues() {
    startWith("CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT UNIQUE)", fill(2, "i, i"));
    b.edit("UPDATE t SET name = name + 10", "UPDATE t SET name = 13 - name");

    assertThat(b.repairFrom("a").refused()).isZero();
    assertThat(b.rows()).containsExactly("1|1", "2|2");
  }

  @Test
  void aPeerThatDoesNotAnswerIsNamed() {
    startWith(T);
    a.stop();
    assertThat(b.command(admin -> admin.compare(bus)).get(0).failure()).contains("did not answer");
    assertThatThrownBy(() -> b.repairFrom("z")).hasMessageContaining("none has that name");
  }

  @Test
  void healthShowsTheBacklogAndTheLag() {
    startWith(T);
    bus.down = true;
    a.stop();
    a.run(fill(5, "i, 'row'"));
    a.start();
    settle();
    assertThat(a.node.health().counts().unreadWrites()).isEqualTo(5);
    assertThat(a.node.health().lag()).isGreaterThan(Duration.ofSeconds(3));

    bus.down = false;
    settle();
    assertThat(a.node.health().counts().unreadWrites()).isZero();
    assertThat(a.node.health().lag()).isZero();

    b.stop();
    a.run(fill(2_000, "i + 5, 'row'"));
    settle();
    b.start().node.step();
    for (int step = 0; step < 100 && b.rows().size() == 5; step++) {
      b.node.step();
    }
    assertThat(b.node.health().counts().incomingMessages()).isPositive();
  }
}
