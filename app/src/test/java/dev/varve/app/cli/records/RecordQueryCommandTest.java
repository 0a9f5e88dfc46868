package dev.varve.app.cli.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordQueryCommandTest {
  static InProcessCli cli;

  @BeforeAll
  static void fill(@TempDir Path home) {
    cli = new InProcessCli(home);
    cli.input(
            """
            {"name": "t", "primary_key": ["id"], "indexes": [{"name": "by_n", "columns": ["n"]}],
             "columns": [{"name": "id", "type": "text"}, {"name": "n", "type": "int32"}, {"name": "s", "type": "text"},
                         {"name": "n>2", "type": "bool"}, {"name": "day", "type": "date"}]}""")
        .ok("catalog", "ensure", "-");
    cli.input(
            """
            {"id": "a", "n": 9, "s": "x=1", "n>2": true, "day": "2026-01-05"}
            {"id": "b", "n": 10, "s": " pad ", "n>2": false}
            {"id": "c", "s": "null", "day": "2025-12-31"}
            {"id": "d", "n": 2, "s": ""}""")
        .ok("record", "put", "--table", "t", "-");
  }

  private static String[] query(String... more) {
    return Stream.concat(Stream.of("record", "query", "--table", "t", "--json"), Stream.of(more))
        .toArray(String[]::new);
  }

  private static String ids(String... more) {
    return String.join("", cli.ok(query(more)).each("id"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          n>=9            | ab
          n < 10          | ad
          n>2             | ab
          n!=9            | bd
          n<>9            | bd
          n==2            | d
          n>2=false       | b
          n>2=TRUE        | a
          n>2=0           | b
          s=x=1           | a
          s^=x            | a
          s=              | d
          s = ' pad '     | b
          s="null"        | c
          s>'x or n=1'    | a
          s<rock and roll | bcd
          n IS NULL       | c
          day is not null | ac
          day>2026-01-01  | a
          """)
  void aConditionSelects(String condition, String expected) {
    assertThat(ids("--where", condition)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          n         | an operator
          =3        | an operator
          n is nul  | an operator
          s=null    | is null
          dya=1     | day
          n=many    | many
          n in (1)  | --filter
          s=>x      | Write >=
          s=x AND n>3           | its own --where
          s='x' or s='y'        | its own --where
          s=x,day is null       | its own --where
          s=x && (id in ('a'))  | its own --where
          """)
  void aBadConditionIsRefused(String condition, String told) {
    assertThat(cli.refused(query("--where", condition))).contains(told);
  }

  @Test
  void conditionsOrdersAndTheLimitCombine() {
    assertThat(ids("--order-by", "n:desc")).isEqualTo("badc");
    assertThat(ids("--order-by", "n DESC")).isEqualTo("badc");
    assertThat(ids("--order-by", "day:asc", "--order-by", "id:DESC", "--limit", "3"))
        .isEqualTo("dbc");
    assertThat(ids("--where", "n>2", "--filter", "{\"in\": [\"id\", [\"b\", \"d\"]]}"))
        .isEqualTo("b");
  }

  @Test
  void explainNamesTheIndexAndCountsTheRowsExamined() {
    InProcessCli.Result indexed = cli.ok(query("--where", "n=9", "--explain"));

    assertThat(indexed.each("plan").get(0)).contains("by_n");
    assertThat(indexed.each("rows_examined")).containsExactly("1");
    assertThat(cli.ok(query("--where", "s^=x", "--explain")).each("rows_examined"))
        .containsExactly("4");
  }

  @ParameterizedTest
  @ValueSource(strings = {"s=O'Brien", "s='O''Brien'", "s='O'Brien'", "s=\"O'Brien\""})
  void aQuoteMayBeDoubledAsInSql(String condition) {
    TableSchema schema =
        TableSchema.builder("t").column("s", ColumnType.TEXT).primaryKey("s").build();

    assertThat(WhereParser.parse(condition, schema).values()).containsExactly("O'Brien");
  }

  @Test
  void csvHasAHeaderAndTellsNullFromEmptyText() {
    assertThat(cli.ok("record", "query", "--table", "t", "--format", "csv").out())
        .isEqualTo(
            """
            \ufeffid,n,s,n>2,day\r
            a,9,x=1,true,2026-01-05\r
            b,10," pad ",false,\r
            c,,null,,2025-12-31\r
            d,2,"",,\r
            """);
    assertThat(
            cli.ok("record", "query", "--table", "t", "--format", "csv", "--where", "n>99").out())
        .isEqualTo("\ufeffid,n,s,n>2,day\r\n");
    assertThat(cli.refused(query("--format", "csv"))).contains("--json");
  }
}
