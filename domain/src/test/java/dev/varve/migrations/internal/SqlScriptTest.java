package dev.varve.migrations.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class SqlScriptTest {
  private static List<String> split(String sql, Dialect dialect) {
    return SqlScript.of(sql, dialect).statements().stream().map(SqlStatement::sql).toList();
  }

  private static void assertSplits(Dialect dialect, String... statements) {
    assertThat(split(String.join(";\n", statements), dialect)).containsExactly(statements);
  }

  @Test
  void aSqliteTriggerEndsAtItsOwnEnd() {
    assertSplits(
        Dialect.SQLITE,
        "create temp trigger t after insert on a begin select case when 1 then 2 end; select 3; end",
        "CREATE TABLE beginnings (begin_at, trigger, \"end;\", [a;b], `c``;`)",
        "BEGIN",
        "INSERT INTO a VALUES ('it''s; \\', .5 /* ; */, x'3b') -- ;\n RETURNING *",
        "END");
  }

  @Test
  void postgresBodiesKeepTheirSemicolons() {
    assertSplits(
        Dialect.POSTGRESQL,
        "DO $a$ BEGIN EXECUTE $b$ SELECT $$;$$; $b$; END $a$",
        "SELECT E'\\';', a$b$, $1, x[1] /* /* ; */ ; */ FROM t",
        "CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; END",
        "CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2)",
        "SELECT 2");
  }

  @Test
  void psqlLinesAndCopyDataAreNotSql() {
    List<SqlStatement> statements =
        SqlScript.of("\\c shop;\nCOPY t (a) FROM stdin;\nit's;\n\\.\nSELECT 1;", Dialect.POSTGRESQL)
            .statements();
    assertThat(statements).map(SqlStatement::isCommand).containsExactly(true, false, false);
    assertThat(statements).map(SqlStatement::copyData).containsExactly(null, "it's;\n", null);
    assertThat(statements).map(SqlStatement::line).containsExactly(1, 2, 5);
  }

  @Test
  void aBreakpointEndsAStatement() {
    assertThat(split("SELECT 1\n--> statement-breakpoint\nSELECT 2;;", Dialect.SQLITE))
        .containsExactly("SELECT 1", "SELECT 2");
  }

  @Test
  void onlyTheUpDirectionIsKeptAndItsPlacesStay() {
    for (String end : List.of("\n", "\r\n", "\r")) {
      String text =
          "-- migrate:down\nDROP 'a;\n-- migrate:up\n/* why */ SELECT 1;\n".replace("\n", end);
      MigrationFile migration = new MigrationFile("1.sql", text);
      SqlScript up = migration.up(Dialect.SQLITE);
      assertThat(up.statements()).map(SqlStatement::sql).containsExactly("SELECT 1");
      assertThat(up.statements().get(0).first().offset())
          .isEqualTo(migration.text().indexOf("SELECT"));
      assertThat(up.comments()).map(SqlToken::line).containsExactly(3, 4);
    }
  }

  @Property(seed = "1", tries = 500)
  void anyTextIsCutIntoStatementsInOrder(@ForAll("scraps") String text, @ForAll Dialect dialect) {
    int end = 0;
    for (SqlStatement statement : SqlScript.of(text, dialect).statements()) {
      assertThat(statement.first().offset()).isGreaterThanOrEqualTo(end);
      assertThat(statement.tokens().size()).isPositive();
      end = statement.end();
    }
    assertThat(end).isLessThanOrEqualTo(text.length());
  }

  @Provide
  Arbitrary<String> scraps() {
    return Arbitraries.of(
            "'",
            "\"",
            "`",
            "[",
            "]",
            "$",
            "$$",
            "/*",
            "*/",
            "--",
            "\n",
            ";",
            "\\",
            ".",
            "1",
            "e",
            "x",
            " ",
            "(",
            ")",
            "CREATE TRIGGER ",
            "END",
            "COPY t FROM stdin;",
            "😀")
        .list()
        .ofMaxSize(20)
        .map(parts -> String.join("", parts));
  }
}
