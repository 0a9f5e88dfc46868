package dev.varve.replication;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that need a module, function or collation which only the application has. */
class LeftOutTablesTest extends NodeClusterFixture {
  private static final String T = "CREATE TABLE t (id INTEGER PRIMARY KEY)";
  private static final String VECTORS =
      """
      CREATE TABLE e_vector_chunks00 (id INTEGER PRIMARY KEY, vectors BLOB);
      CREATE TABLE edges (id INTEGER PRIMARY KEY);
      PRAGMA writable_schema = ON;
      INSERT INTO sqlite_schema VALUES ('table', 'E', 'E', 0, 'CREATE VIRTUAL TABLE E USING vec0(v)');
      PRAGMA writable_schema = RESET""";

  @Test
  void theInnerTablesOfAnUnknownModuleAreLeftOut() {
    TestNode a =
        start(
                2,
                T,
                VECTORS,
                "CREATE VIRTUAL TABLE s USING fts5(x)",
                "CREATE TABLE s_own (id PRIMARY KEY)")
            .get(0);
    a.run("INSERT INTO e_vector_chunks00 VALUES (1, zeroblob(8))");
    settle();
    assertThat(bus.messages).isEmpty();
    assertThat(a.node.health().schema().watched()).containsOnlyKeys("t", "edges", "s_own");
    assertThat(a.said)
        .contains("Table E is left out: it is a virtual table, which can have no triggers.")
        .anyMatch(line -> line.startsWith("Table e_vector_chunks00 is left out"));
  }

  @Test
  void eventsFromANodeThatStillSendsAnInnerTableAreIgnored() {
    TestNode a = start(2, T, VECTORS).get(0);
    a.tables = List.of("t", "e_vector_chunks00");
    a.start().run("INSERT INTO e_vector_chunks00 VALUES (1, x'00')", "INSERT INTO t VALUES (1)");
    expectEverywhere("1");
    assertThat(a.node.health().schema().watched()).containsKey("e_vector_chunks00");
    assertThat(sites.get(1).app.rows("SELECT * FROM e_vector_chunks00")).isEmpty();
  }

  /** Each schema is made with built-in names, which are then replaced by unknown ones. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "(id PRIMARY KEY, v); CREATE INDEX i ON u (lower(v))",
        "(id PRIMARY KEY, v); CREATE INDEX i ON u (v) WHERE lower(v) = 'a'",
        "(id PRIMARY KEY, v COLLATE rtrim); CREATE INDEX i ON u (v)",
        "(id COLLATE rtrim PRIMARY KEY, v)",
        "(id COLLATE rtrim PRIMARY KEY, v) WITHOUT ROWID",
        "(id PRIMARY KEY, v CHECK (lower(v) = v))",
        "(id PRIMARY KEY, v, w AS (lower(v)) STORED)",
        "(id PRIMARY KEY, v); CREATE TRIGGER g AFTER UPDATE OF v ON u BEGIN SELECT lower(1); END",
        "(id PRIMARY KEY, v); CREATE TRIGGER g AFTER DELETE ON u BEGIN DELETE FROM e; END"
      })
  void aTableThatTheNodeCannotWriteIsNamed(String definition) {
    TestNode a = start(2, T, VECTORS, "CREATE TABLE u " + definition, unknownNames()).get(0);
    a.run("INSERT INTO t VALUES (1)");
    expectEverywhere("1");
    assertThat(a.said).anyMatch(line -> line.startsWith("Table u is left out: the node lacks"));
    assertThat(
            a.app.rows(
                "SELECT name FROM sqlite_schema WHERE tbl_name = 'u' AND name GLOB '_varve*'"))
        .isEmpty();
  }

  @Test
  void anUnknownNameThatNoWriteOfTheNodeUsesIsNoObstacle() {
    String table = "CREATE TABLE t (id INTEGER PRIMARY KEY, v COLLATE rtrim DEFAULT (lower('A')))";
    start(2, table, unknownNames()).get(0).run("INSERT INTO t VALUES (1, 'x')");
    expectEverywhere("1|x");
  }

  private static String unknownNames() {
    return """
        PRAGMA writable_schema = ON;
        UPDATE sqlite_schema SET sql = replace(replace(sql, 'lower', 'slug'), 'rtrim', 'human');
        PRAGMA writable_schema = RESET""";
  }
}
