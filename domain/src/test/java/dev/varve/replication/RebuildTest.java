package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.rollout.Reason;
import dev.varve.testservers.SqliteApplication;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Migrations that rebuild a table and compute values, run on one node after another. */
class RebuildTest extends NodeClusterFixture {
  private static final String COLUMNS = "id INTEGER PRIMARY KEY, name TEXT, price INTEGER";

  private TestNode a;
  private TestNode b;

  private void startWith(int nodes, int rows) {
    a = start(nodes, "CREATE TABLE t (" + COLUMNS + ")", fill(rows, "i, 'row', 10 + i")).get(0);
    b = sites.get(1);
  }

  /** As Prisma writes it. */
  private static String[] prisma(String columns, String into, String values) {
    return new String[] {
      "PRAGMA defer_foreign_keys=ON",
      "PRAGMA foreign_keys=OFF",
      "CREATE TABLE \"new_t\" (" + columns + ")",
      "INSERT INTO \"new_t\" (" + into + ") SELECT " + values + " FROM \"t\"",
      "DROP TABLE \"t\"",
      "ALTER TABLE \"new_t\" RENAME TO \"t\"",
      "PRAGMA foreign_keys=ON",
      "PRAGMA defer_foreign_keys=OFF"
    };
  }

  /** As Drizzle writes it, and runs it in a transaction. */
  private static String[] drizzle(String columns, String into, String values) {
    return new String[] {
      "BEGIN",
      "PRAGMA foreign_keys=OFF",
      "CREATE TABLE `__new_t` (" + columns + ")",
      "INSERT INTO `__new_t`(" + into + ") SELECT " + values + " FROM `t`",
      "DROP TABLE `t`",
      "ALTER TABLE `__new_t` RENAME TO `t`",
      "PRAGMA foreign_keys=ON",
      "COMMIT"
    };
  }

  private static String[] toCents(String moreColumns, String price) {
    return drizzle(COLUMNS + moreColumns, "id, name, price", "id, name, " + price);
  }

  private void migrate(TestNode node, String[] statements) {
    node.run(statements);
    settle();
  }

  @ParameterizedTest
  @CsvSource({
    "'', price * 100, 1200",
    "', unit DEFAULT 1', price * 100, 1200",
    "'', 'iif(id = 1, price * 100, price)', 12"
  })
  void whatARebuildComputesStaysLocal(String moreColumns, String price, String second) {
    startWith(3, 3);
    for (TestNode node : sites) {
      migrate(node, toCents(moreColumns, price));
      settleAndCompare();
      assertThat(sites).allMatch(one -> one.differences().isEmpty());
      assertThat(b.node.health().rebuilding()).hasSize(node.id.equals("c") ? 0 : 1);
    }

    assertThat(bus.messages).isEmpty();
    assertThat(a.app.rows("SELECT price FROM t WHERE id < 3")).containsExactly("1100", second);
    expectHealthy();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWriteInTheNewUnitWaitsForTheRebuildEvenIfTheSchemaIsTheSame(boolean includeVersion) {
    startWith(2, 2);
    sites.forEach(node -> node.includeVersion = includeVersion);
    sites.forEach(TestNode::start);
    migrate(a, toCents("", "price * 100"));
    a.run("UPDATE t SET price = 1550 WHERE id = 1");
    b.run("UPDATE t SET name = 'renamed' WHERE id = 2");
    settleAndCompare();
    assertThat(b.reasons()).containsExactly(Reason.Kind.CONVERSION);
    assertThat(b.node.health().counts().stuck()).isZero();
    assertThat(a.rows()).containsExactly("1|row|1550", "2|renamed|1200");

    migrate(b, toCents("", "price * 100"));
    expectEverywhere("1|row|1550", "2|renamed|1200");
  }

  @Test
  void aWriteInTheOldUnitIsParkedWithItsReasonUntilALaterWriteOrARepair() {
    startWith(2, 3);
    migrate(a, toCents("", "price * 100"));
    b.run("UPDATE t SET price = 20 WHERE id = 1", "INSERT INTO t VALUES (4, 'new', 40)");
    settle();
    migrate(b, toCents("", "price * 100"));
    settleAndCompare();

    assertThat(a.pending().list(null).map(event -> event.reasons().get(0).toString()))
        .hasSize(2)
        .allMatch(
            why ->
                why.startsWith(
                    "conversion: it was written before the rebuild of t, which changed values of price"));
    assertThat(a.rows()).containsExactly("1|row|1100", "2|row|1200", "3|row|1300");
    assertThat(a.node.health().counts().stuck()).isEqualTo(2);
    assertThat(b.differences()).containsExactly("a t [1] VALUES", "a t [4] ONLY_HERE");

    b.run("UPDATE t SET price = 2100 WHERE id = 1");
    settle();
    assertThat(a.rows()).contains("1|row|2100");
    a.repairFrom("b");
    expectEverywhere("1|row|2100", "2|row|1200", "3|row|1300", "4|new|4000");
    expectHealthy();
  }

  @Test
  void aWriteToAColumnThatWasConvertedIntoAnotherIsParked() {
    startWith(2, 2);
    migrate(
        a,
        drizzle(
            "id INTEGER PRIMARY KEY, name TEXT, cents INTEGER",
            "id, name, cents",
            "id, name, price * 100"));
    b.run("UPDATE t SET price = 20 WHERE id = 1", "UPDATE t SET name = 'renamed' WHERE id = 2");
    settle();

    assertThat(a.reasons()).containsExactly(Reason.Kind.CONVERSION);
    assertThat(a.rows()).containsExactly("1|row|1100", "2|renamed|1200");
  }

  @Test
  void convertedKeysAreConvertedOnce() {
    startWith(2, 2);
    sites.forEach(
        node -> migrate(node, drizzle(COLUMNS, "id, name, price", "id + 100, name, price")));
    expectEverywhere("101|row|11", "102|row|12");
  }

  @Test
  void aDefaultThatDiffersByNodeOverwritesNoWriteAndIsReported() {
    startWith(2, 2);
    String[] migration = toCents(", token DEFAULT (random())", "price");
    migrate(a, migration);
    a.run("UPDATE t SET token = 7 WHERE id = 1");
    settle();
    migrate(b, migration);
    settleAndCompare();

    assertThat(sites).allMatch(node -> node.rows().contains("1|row|11|7"));
    assertThat(b.differences()).containsExactly("a t [2] VALUES");
    b.repairFrom("a");
    expectHealthy();
  }

  @Test
  void aNodeThatRunsTwoMigrationsAtOnceCatchesUp() {
    startWith(2, 2);
    migrate(a, toCents(", x", "price * 100"));
    a.run("UPDATE t SET price = 1550 WHERE id = 1");
    migrate(a, new String[] {"ALTER TABLE t ADD COLUMN y"});
    b.run(toCents(", x", "price * 100"));
    b.run("ALTER TABLE t ADD COLUMN y");
    expectEverywhere("1|row|1550|null|null", "2|row|1200|null|null");
    expectHealthy();
  }

  @Test
  void anAlterThatAnotherNodeSawAsPartOfTheRebuildDoesNotStandForIt() {
    startWith(2, 2);
    a.run("ALTER TABLE t ADD COLUMN x");
    migrate(a, toCents(", x", "price * 100"));
    a.run("UPDATE t SET price = 1550 WHERE id = 1");
    migrate(b, new String[] {"ALTER TABLE t ADD COLUMN x"});
    assertThat(b.rows()).containsExactly("1|row|11|null", "2|row|12|null");

    migrate(b, toCents(", x", "price * 100"));
    a.run("UPDATE t SET price = 1560 WHERE id = 1");
    expectEverywhere("1|row|1560|null", "2|row|1200|null");
    expectHealthy();
  }

  @Test
  void aVacuumIsNoRebuild() {
    a =
        start(
                2,
                "CREATE TABLE gone (x)",
                "CREATE TABLE t (" + COLUMNS + ")",
                fill(1, "i, 'row', 1"))
            .get(0);
    a.run("UPDATE t SET price = 2", "DROP TABLE gone", "VACUUM");
    expectEverywhere("1|row|2");
  }

  /**
   * The playbook. Each node's application writes its own rows between all the steps, also while the
   * table has no triggers. A plain file that gets every write and the migration gives the expected
   * rows.
   */
  @ParameterizedTest
  @CsvSource({"prisma, price", "drizzle, price", "prisma, price * 100", "drizzle, price * 100"})
  void thePlaybookLosesAndCorruptsNothingUnderLiveWriters(String tool, String price) {
    startWith(3, 60);
    String columns = COLUMNS + ", currency TEXT NOT NULL DEFAULT 'EUR'";
    String values = "id, name, " + price;
    String[] migration =
        tool.equals("prisma")
            ? prisma(columns, "id, name, price", values)
            : drizzle(columns, "id, name, price", values);
    Random random = new Random(tool.length());
    try (SqliteApplication model = new SqliteApplication(folder.resolve("model.db"))) {
      model.run("CREATE TABLE t (" + COLUMNS + ")", fill(60, "i, 'row', 10 + i"));
      for (int step = 0; step < 200; step++) {
        if (step % 50 == 0 && step > 0) {
          sites.get(step / 50 - 1).run(migration);
        }
        if (step == 150) {
          model.run(migration);
        }
        int which = random.nextInt(3);
        // The playbook stops the writes to a converted column until the last node has its triggers
        // back.
        boolean mayWritePrice = price.equals("price") || step < 45 || step > 160;
        String write = write(random, which, step, mayWritePrice);
        sites.get(which).run(write);
        model.run(write);
        stepAll();
      }
      expectEverywhere(model.rows("SELECT * FROM t ORDER BY 1").toArray(String[]::new));
    }
    expectHealthy();
  }

  private static String write(Random random, int node, int step, boolean mayWritePrice) {
    int id = 1 + node + 3 * random.nextInt(20);
    return switch (random.nextInt(mayWritePrice ? 8 : 4)) {
      case 0 -> "DELETE FROM t WHERE id = " + id;
      case 1, 2, 3 -> "UPDATE t SET name = 'at %s' WHERE id = %s".formatted(step, id);
      case 4 ->
          "INSERT INTO t (id, name, price) VALUES (%s, 'new', %s)".formatted(100 + step, step);
      default -> "UPDATE t SET price = %s WHERE id = %s".formatted(step, id);
    };
  }
}
