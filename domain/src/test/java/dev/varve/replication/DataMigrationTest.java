package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Migrations that write rows with plain statements, which a tool runs on every node. */
class DataMigrationTest extends NodeClusterFixture {
  private static final String[] RENAME_AND_CONVERT = {
    "BEGIN",
    "ALTER TABLE t RENAME COLUMN price TO cents",
    "UPDATE t SET cents = cents * 100",
    "COMMIT"
  };

  private TestNode a;
  private TestNode b;
  private TestNode c;

  @BeforeEach
  void startThree() {
    a =
        start(
                3,
                "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, price INTEGER)",
                fill(3, "i, 'row', 10 + i"))
            .get(0);
    b = sites.get(1);
    c = sites.get(2);
  }

  private void write(TestNode node, String... statements) {
    node.run(statements);
    settle();
  }

  @Test
  void aLaterNodesBackfillKeepsTheEditsMadeSinceTheFirst() {
    String[] migration = {"ALTER TABLE t ADD COLUMN slug TEXT", "UPDATE t SET slug = name || id"};
    write(a, migration);
    write(a, "UPDATE t SET slug = 'edited' WHERE id = 1", "UPDATE t SET slug = NULL WHERE id = 3");
    write(b, "UPDATE t SET name = 'new' WHERE id = 2", "UPDATE t SET price = 5 WHERE id = 1");
    write(b, migration);
    write(c, migration);

    expectEverywhere("1|row|5|edited", "2|new|12|new2", "3|row|13|null");
    expectHealthy();
  }

  @Test
  void aLaterNodesSeedRowsKeepTheEditsMadeToANewTable() {
    String[] migration = {
      "CREATE TABLE plans (id INTEGER PRIMARY KEY, name TEXT)",
      "INSERT INTO plans VALUES (1, 'free'), (2, 'pro'), (3, 'team')"
    };
    write(a, migration);
    write(a, "UPDATE plans SET name = 'basic' WHERE id = 1", "DELETE FROM plans WHERE id = 2");
    write(b, migration);
    write(c, migration);

    for (TestNode node : sites) {
      assertThat(node.app.rows("SELECT * FROM plans")).containsExactly("1|basic", "3|team");
      assertThat(node.discarded()).isEmpty();
    }
    expectHealthy();
  }

  @Test
  void anUpdateAfterARenameConvertsEachValueOnce() {
    write(a, RENAME_AND_CONVERT);
    write(a, "UPDATE t SET cents = 555 WHERE id = 1");
    write(b, "UPDATE t SET name = 'new' WHERE id = 2");
    write(b, RENAME_AND_CONVERT);
    write(c, RENAME_AND_CONVERT);

    expectEverywhere("1|row|555", "2|new|1200", "3|row|1300");
    expectHealthy();
  }

  @Test
  void aValueThatWasWrittenAndPutBackBeforeTheMigrationIsStillConverted() {
    write(a, RENAME_AND_CONVERT);
    write(b, "UPDATE t SET price = 5 WHERE id = 1");
    write(b, "UPDATE t SET price = 11 WHERE id = 1");
    write(b, RENAME_AND_CONVERT);
    write(c, RENAME_AND_CONVERT);

    expectEverywhere("1|row|1100", "2|row|1200", "3|row|1300");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anUpdateThatMarksItsRowsConvertsEachValueOnce(boolean waitsBetweenNodes) {
    for (TestNode node : sites) {
      write(node, "ALTER TABLE t ADD COLUMN in_cents INTEGER NOT NULL DEFAULT 0");
    }
    for (TestNode node : sites) {
      node.run("UPDATE t SET price = price * 100, in_cents = 1 WHERE in_cents = 0");
      if (waitsBetweenNodes) {
        settle();
      }
      if (node.id.equals("a")) {
        b.run("INSERT INTO t (id, name, price) VALUES (4, 'late', 7)");
      }
    }

    expectEverywhere("1|row|1100|1", "2|row|1200|1", "3|row|1300|1", "4|late|700|1");
    expectHealthy();
  }
}
