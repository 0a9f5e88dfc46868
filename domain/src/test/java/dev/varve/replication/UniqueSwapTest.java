package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.rollout.Reason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows that exchange unique values, in a table with the application's own triggers. */
class UniqueSwapTest extends NodeClusterFixture {
  private TestNode a;
  private TestNode b;

  private void startWith(String definition) {
    a =
        start(
                2,
                "CREATE TABLE t (id TEXT PRIMARY KEY, " + definition,
                "INSERT INTO t (id, v) VALUES ('x', 1), ('y', 2), ('z', 3)",
                "CREATE TABLE fired (what)",
                "CREATE TABLE mirror AS SELECT id, v FROM t",
                "CREATE TRIGGER d1 BEFORE DELETE ON t BEGIN INSERT INTO fired VALUES (OLD.id); END",
                "CREATE TRIGGER d2 AFTER DELETE ON t BEGIN INSERT INTO fired VALUES (OLD.id); END",
                "CREATE TRIGGER i AFTER INSERT ON t BEGIN INSERT INTO fired VALUES (NEW.id); END",
                """
                CREATE TRIGGER u AFTER UPDATE ON t BEGIN
                  UPDATE mirror SET v = NEW.v WHERE id = OLD.id AND v IS OLD.v;
                END""")
            .get(0);
    b = sites.get(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v INT UNIQUE)",
        "v INT NOT NULL UNIQUE CHECK (v BETWEEN 0 AND 3)) STRICT",
        "v REAL NOT NULL UNIQUE ON CONFLICT REPLACE) WITHOUT ROWID",
        "v TEXT NOT NULL, list DEFAULT 1, UNIQUE (list, v))",
        "v TEXT NOT NULL); CREATE UNIQUE INDEX k ON t (lower(v)) WHERE v <> ''",
        "v INT NOT NULL, twice AS (2 * v) UNIQUE)",
        "v INT UNIQUE); CREATE TRIGGER g BEFORE UPDATE ON t WHEN NEW.v IS NULL"
            + " BEGIN SELECT RAISE(ABORT, 'no'); END"
      })
  void aRotationFiresOnlyUpdateTriggers(String definition) {
    startWith(definition);
    a.run(
        "UPDATE t SET v = 0 WHERE id = 'x'",
        "UPDATE t SET v = 1 WHERE id = 'y'",
        "UPDATE t SET v = 2 WHERE id = 'z'",
        "UPDATE t SET v = 3 WHERE id = 'x'");
    expectEverywhere(a.rows().toArray(String[]::new));
    assertThat(b.app.rows("SELECT * FROM fired")).isEmpty();
    assertThat(b.app.rows("SELECT id, CAST(v AS INT) FROM mirror ORDER BY 1"))
        .containsExactly("x|3", "y|1", "z|2");
  }

  @Test
  void finalValuesAreStillCheckedAndNoTemporaryValueStays() {
    startWith("v INT NOT NULL UNIQUE, note CHECK (note IS NULL))");
    a.run(
        "PRAGMA ignore_check_constraints = ON",
        "UPDATE t SET v = 0 WHERE id = 'x'",
        "UPDATE t SET v = 1, note = 'refused' WHERE id = 'y'",
        "UPDATE t SET v = 2 WHERE id = 'x'");
    settle();
    assertThat(b.rows()).containsExactly("x|1|null", "y|2|null", "z|3|null");
    assertThat(b.reasons()).containsOnly(Reason.Kind.CONSTRAINT);
  }
}
