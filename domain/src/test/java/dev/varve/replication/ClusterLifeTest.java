package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.VarveException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Three nodes go through writes, migrations, restores, restarts and direct edits in a seeded random
 * order. The files themselves are the oracle. {@code -Dvarve.tries=N} runs more seeds.
 */
class ClusterLifeTest extends NodeClusterFixture {
  private static final List<List<String>> MIGRATIONS =
      List.of(
          List.of("ALTER TABLE t ADD COLUMN note TEXT DEFAULT 'none'"),
          rebuild(
              "id INTEGER PRIMARY KEY, name TEXT, price INTEGER, note TEXT DEFAULT 'none'",
              "id, name, price * 100, note"),
          rebuild("id INTEGER PRIMARY KEY, name TEXT, price INTEGER, note TEXT, at", "*, NULL"));

  /** Every price that an application writes is below this many euros. */
  private static final int PRICE_LIMIT = 100;

  private final Map<TestNode, Integer> migrated = new HashMap<>();
  private final Map<TestNode, Integer> migratedInBackup = new HashMap<>();

  private static List<String> rebuild(String columns, String values) {
    return List.of(
        "BEGIN",
        "CREATE TABLE t2 (" + columns + ")",
        "INSERT INTO t2 SELECT " + values + " FROM t",
        "DROP TABLE t",
        "ALTER TABLE t2 RENAME TO t",
        "COMMIT");
  }

  static LongStream seeds() {
    return LongStream.range(0, Integer.getInteger("varve.tries", 6));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void healthNamesExactlyTheRowsThatDifferAndARepairEndsThem(long seed) {
    Random random = new Random(seed);
    start(
        3,
        "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, price INTEGER)",
        fill(100, "i, 'row', 1 + i % 99"));
    sites.forEach(node -> migrated.put(node, 0));
    for (int step = 0; step < 400; step++) {
      act(random, sites.get(random.nextInt(3)), step, seed % 3 > 0);
    }
    bus.down = false;
    for (TestNode node : sites) {
      while (migrated.get(node) < MIGRATIONS.size()) {
        migrate(node);
      }
    }
    comeToRest();

    for (TestNode node : sites) {
      List<String> named =
          node.differences().stream()
              .map(line -> line.substring(0, line.lastIndexOf(' ')))
              .toList();
      assertThat(named).as(node.id).containsExactlyInAnyOrderElementsOf(trueDifferences(node));
      assertThat(node.node.health().isDegraded())
          .as("%s", node.node.health())
          .isEqualTo(!named.isEmpty());
      assertThat(node.app.rows("SELECT * FROM t WHERE price >= " + 100 * PRICE_LIMIT))
          .as("converted twice")
          .isEmpty();
    }
    sites.get(1).repairFrom("a");
    sites.get(2).repairFrom("a");
    assertThat(sites).allMatch(node -> node.rows().equals(sites.get(0).rows()));
    expectHealthy();
  }

  private void act(Random random, TestNode node, int step, boolean withAccidents) {
    int choice = random.nextInt(200);
    int id = 1 + random.nextInt(110);
    int price = (1 + random.nextInt(PRICE_LIMIT - 1)) * (migrated.get(node) >= 2 ? 100 : 1);
    if (choice < 20) {
      node.run(
          "INSERT INTO t (id, price) VALUES (%s, %s) ON CONFLICT DO UPDATE SET price = excluded.price"
              .formatted(id, price));
    } else if (choice < 45) {
      node.run("UPDATE t SET name = '%s' WHERE id = %s".formatted(step, id));
    } else if (choice < 50) {
      node.run("DELETE FROM t WHERE id = " + id);
    } else if (choice < 54 && migrated.get(node) < MIGRATIONS.size()) {
      migrate(node);
    } else if (choice < 58) {
      orStop(node, node::start);
    } else if (choice < 61) {
      bus.down = random.nextInt(4) == 0;
      bus.unacknowledged = random.nextInt(2);
    } else if (choice < 64 && withAccidents) {
      node.edit(
          random.nextBoolean()
              ? "DELETE FROM t WHERE id = " + id
              : "UPDATE t SET name = 'edited' WHERE id = " + id);
    } else if (choice < 68) {
      node.backUp();
      migratedInBackup.put(node, migrated.get(node));
    } else if (choice < 70
        && withAccidents
        && migratedInBackup.containsKey(node)
        && !node.id.equals("a")) {
      if (random.nextBoolean()) {
        node.stop();
      }
      node.restore();
      migrated.put(node, migratedInBackup.get(node));
    } else {
      step(node);
    }
  }

  private void migrate(TestNode node) {
    MIGRATIONS.get(migrated.merge(node, 1, Integer::sum) - 1).forEach(node::run);
  }

  private void step(TestNode node) {
    time.nanos += Duration.ofMillis(100).toNanos();
    if (node.node != null) {
      orStop(node, node.node::step);
    }
  }

  /** A node may only stop over a restore, and must then name the way back. */
  private void orStop(TestNode node, Runnable work) {
    try {
      work.run();
    } catch (VarveException stopped) {
      assertThat(stopped).hasMessageContaining("restored").hasMessageContaining("varve node join");
      node.stop();
    }
  }

  /** Does what an operator does: starts each node, and follows the advice of one that stops. */
  private void comeToRest() {
    sites.forEach(node -> orStop(node, node::start));
    for (int round = 0; round < 60; round++) {
      sites.forEach(this::step);
      sites.stream().filter(node -> node.node == null).forEach(node -> bus.withdraw(node.id));
    }
    for (TestNode node : sites) {
      if (node.node == null) {
        node.join();
        node.start();
      }
    }
    settleAndCompare();
    settleAndCompare();
  }

  private List<String> trueDifferences(TestNode node) {
    List<String> lines = new ArrayList<>();
    for (TestNode peer : sites) {
      List<String> ours = node.rows();
      List<String> theirs = peer.rows();
      Stream.concat(ours.stream(), theirs.stream())
          .filter(row -> !ours.contains(row) || !theirs.contains(row))
          .map(row -> peer.id + " t [" + row.substring(0, row.indexOf('|')) + "]")
          .distinct()
          .forEach(lines::add);
    }
    return lines;
  }
}
