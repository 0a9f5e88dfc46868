package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.testservers.SqliteApplication;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Three nodes write, migrate, restart and lose their bus in a seeded random order. {@code
 * -Dvarve.tries=N} runs more seeds.
 */
class ConvergenceTest extends NodeClusterFixture {
  private static final List<List<String>> MIGRATIONS =
      List.of(
          List.of("ALTER TABLE t ADD COLUMN c TEXT DEFAULT 'c'"),
          List.of("ALTER TABLE t RENAME COLUMN a TO a2"),
          List.of(
              "CREATE TABLE t2 (id INTEGER PRIMARY KEY, a2 TEXT, c TEXT DEFAULT 'c', d TEXT)",
              "INSERT INTO t2 SELECT id, a2, c, NULL FROM t",
              "DROP TABLE t",
              "ALTER TABLE t2 RENAME TO t"));
  private static final List<List<String>> COLUMNS =
      List.of(
          List.of("a", "b"),
          List.of("a", "b", "c"),
          List.of("a2", "b", "c"),
          List.of("a2", "c", "d"));

  private final int[] migrated = new int[3];

  static LongStream seeds() {
    return LongStream.range(0, Integer.getInteger("varve.tries", 4));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void allEndAlikeAndNoRowThatOneNodeOwnsLosesAWrite(long seed) {
    Random random = new Random(seed);
    start(3, "CREATE TABLE t (id INTEGER PRIMARY KEY, a TEXT, b TEXT)");
    // Now and then a transaction is full after every event.
    time.tick = seed % 2 * Duration.ofMillis(60).toNanos();
    try (SqliteApplication alone = new SqliteApplication(folder.resolve("alone.db"))) {
      alone.run("CREATE TABLE t (id INTEGER PRIMARY KEY, a2 TEXT, b, c TEXT DEFAULT 'c', d TEXT)");
      for (int step = 0; step < 500; step++) {
        act(random, "'" + step + "'", alone);
      }
      bus.down = false;
      for (int i = 0; i < 3; i++) {
        while (migrated[i] < MIGRATIONS.size()) {
          migrate(i);
        }
      }
      settle();
      expectEverywhere(sites.get(0).rows().toArray(String[]::new));
      String owned = "SELECT id, a2, c, d FROM t WHERE id >= 10 ORDER BY id";
      assertThat(sites.get(0).app.rows(owned)).isEqualTo(alone.rows(owned));
    }
  }

  private void act(Random random, String value, SqliteApplication alone) {
    int which = random.nextInt(3);
    TestNode node = sites.get(which);
    int choice = random.nextInt(100);
    if (choice < 30) {
      boolean own = random.nextBoolean();
      int id = (own ? 10 * (which + 1) : 0) + random.nextInt(3);
      List<String> columns = COLUMNS.get(migrated[which]);
      String write =
          random.nextInt(4) == 0
              ? "DELETE FROM t WHERE id = " + id
              : "INSERT INTO t (id, $) VALUES (%s, %s) ON CONFLICT DO UPDATE SET $ = %s"
                  .formatted(id, value, value);
      String column = columns.get(random.nextInt(columns.size()));
      node.run(write.replace("$", column));
      alone.run(write.replace("$", column.equals("a") ? "a2" : column));
    } else if (choice < 32 && migrated[which] < MIGRATIONS.size()) {
      migrate(which);
    } else if (choice < 34) {
      node.start();
    } else if (choice < 37) {
      bus.down = random.nextInt(4) == 0;
      bus.unacknowledged = random.nextInt(2);
    } else {
      node.node.step();
    }
  }

  private void migrate(int which) {
    // Two migrations that a node sees as one would hide the rename, which the docs warn of.
    sites.get(which).start();
    MIGRATIONS.get(migrated[which]++).forEach(sites.get(which)::run);
  }
}
