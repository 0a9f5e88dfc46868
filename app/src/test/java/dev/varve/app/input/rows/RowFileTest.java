package dev.varve.app.input.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.lint.spi.text.InputFiles;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RowFileTest {
  private static final TableSchema SCHEMA =
      TableSchema.builder("t")
          .column("id", ColumnType.TEXT)
          .column("unit_price", ColumnType.decimal(12, 3))
          .column("day", ColumnType.DATE)
          .column("at", ColumnType.TIMESTAMP)
          .column("ok", ColumnType.BOOL)
          .column("n", ColumnType.INT64)
          .column("extra", ColumnType.JSON)
          .primaryKey("id")
          .build();

  private final List<String> warnings = new ArrayList<>();
  private DateOrder order;
  private DecimalMark mark;
  private CsvDialect dialect;

  private List<String> read(String text) {
    TextFile file =
        new InputFiles(new ByteArrayInputStream(text.getBytes(UTF_8)), null, warnings::add)
            .named("-");
    List<String> rows = new ArrayList<>();
    RowFile reader = new RowFile(file, SCHEMA, order, mark);
    if (dialect != null) {
      reader.useDialect(dialect);
    }
    reader.forEach(row -> rows.add(row.row().toString()));
    return rows;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,unit_price,ok\n007,12.5,true",
        "ID;Unit Price;OK\r\n007;12,5;YES\r\n",
        "sep=;\nid;unit_price;ok\n007;12,5;1\n",
        "Prices, by id\n\nid\tunit_price\tok\n\n007\t12.5\tT\n\t\t\n",
        "id, unit_price, ok\r007, \"12,5\", true\r",
        "\"id\",\"unit_price\",\"ok\",,\n\"007\",\"12.5\",\"true\",,\n\032",
        "id,unit_price,ok\nid,unit_price,ok\n007,12.5,true",
        "[{\"ID\": \"007\", \"unit_price\": 12.500, \"ok\": 1}]",
        "\n{\"id\": \"007\", \"unit_price\": \"12.500\", \"ok\": true}\r\n\r\n"
      })
  void howeverItWasSavedItIsTheSameRow(String text) {
    assertThat(read(text)).containsExactly("{id=007, unit_price=12.500, ok=true}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      unit_price | 1,234.5                      | 1234.500
      unit_price | 1.234,5                      | 1234.500
      unit_price | 1 234,5                      | 1234.500
      unit_price | 1.234                        | 1.234
      unit_price | 0,125                        | 0.125
      unit_price | −2                           | -2.000
      unit_price | (1,234.50)                   | -1234.500
      unit_price | 12,5-                        | -12.500
      unit_price | NULL                         | null
      n          | 9,007,199,254,740,993        | 9007199254740993
      day        | 2026/3/4                     | 2026-03-04
      day        | 25/03/2026                   | 2026-03-25
      day        | 3/25/2026 12:00 AM           | 2026-03-25
      day        | 04.03.2026                   | 2026-03-04
      day        | 4-Mar-2026                   | 2026-03-04
      day        | March 4th, 2026              | 2026-03-04
      at         | 2026-03-04 17:05             | 2026-03-04T17:05:00Z
      at         | 3/25/2026 12:05:09 PM        | 2026-03-25T12:05:09Z
      at         | 2026-03-04T01:00:00.25+02:00 | 2026-03-03T23:00:00.250Z
      extra      | [1.10]                       | [1.10]
      """)
  void aCellGivesTheValueThatItSpells(String column, String cell, String value) {
    assertThat(read("id," + column + "\na,\"" + cell + "\""))
        .containsExactly("{id=a, " + column + "=" + value + "}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      day        | 03/04/2026           | --date-order
      day        | 25/03/26             | century
      day        | 2026-02-30           | does not fit
      day        | 2026-03-04 09:00     | does not fit
      at         | 2026-03-04 09:00 EST | does not fit
      unit_price | 1,234                | --decimal
      unit_price | 1,2,3                | not a number
      n          | 1.23457E+15          | spreadsheet
      ok         | maybe                | true or false
      """)
  void aDoubtfulCellIsRefusedWithItsLineAndColumn(String column, String cell, String cause) {
    assertThatThrownBy(
            () -> read("Title\nid," + column + "\n\"two\nlines\",\n\na,\"" + cell + "\""))
        .hasMessageContainingAll("line 6, column " + column, cause);
  }

  @Test
  void aLaterValueSettlesAnEarlierOneAloud() {
    assertThat(read("id;day;n\na;03/04/2026;1.000\nb;03/25/2026;1.000.000"))
        .startsWith("{id=a, day=2026-03-04, n=1000}");
    assertThat(warnings).hasSize(2);
    assertThatThrownBy(() -> read("id,day\na,03/04/2026\nb,03/25/2026\nc,25/03/2026"))
        .hasMessageContaining("--date-order");
    assertThatThrownBy(() -> read("id;unit_price\na;1.234")).hasMessageContaining("--decimal");
  }

  @Test
  void aFlagSettlesDoubtAndAValueThatContradictsItIsRefused() {
    order = DateOrder.DMY;
    mark = DecimalMark.COMMA;
    assertThat(read("id;day;unit_price\na;03/04/2026;1,234"))
        .containsExactly("{id=a, day=2026-04-03, unit_price=1.234}");
    assertThatThrownBy(() -> read("id,day\na,03/25/2026")).hasMessageContaining("does not agree");
  }

  @Test
  void aFileThatIsCutOrMisshapenIsRefusedByLine() {
    assertThatThrownBy(() -> read("id,ok\na,1\nb"))
        .hasMessageContainingAll("line 3", "ends before column ok");
    assertThatThrownBy(() -> read("id,ok\na,1,x")).hasMessageContainingAll("line 2", "no heading");
    assertThatThrownBy(() -> read("id,ok\na,1\n\"b,1\nc,1"))
        .hasMessageContainingAll("line 3", "not closed");
    assertThatThrownBy(() -> read("id\n\"" + "x".repeat(3 << 20)))
        .hasMessageContainingAll("line 2", "1 MiB");
    assertThatThrownBy(() -> read("id,unit_prise\n")).hasMessageContaining("Write unit_price");
    assertThatThrownBy(() -> read("id,ID\n")).hasMessageContaining("twice");
    assertThatThrownBy(() -> read("a,1\nb,2\n")).hasMessageContaining("header");
    assertThatThrownBy(() -> read("[{\"id\": \"a\"},\n{\"id\": "))
        .hasMessageContainingAll("line 2", "malformed");
    assertThatThrownBy(() -> read("{\"id\": \"a\"}\n7"))
        .hasMessageContainingAll("line 2", "not a JSON object");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Total,3,",
        "TOTAL:,3,true",
        "Grand Total,3,",
        "Summe,3,",
        ",3,",
        "Total (2 rows),3,",
        "East Total,3,"
      })
  void aClosingTotalIsReadWithAWarningIfItHasALabel(String last) {
    assertThat(read("id,n,ok\na,1,true\nb,2,false\n" + last + "\n,,\n")).hasSize(3);
    assertThat(warnings)
        .hasSize(last.startsWith(",") ? 0 : 1)
        .allMatch(warning -> warning.contains("line 4") && warning.contains("spreadsheet's total"));
  }

  @Test
  void aTotalThatCannotBeReadIsExplainedToo() {
    assertThatThrownBy(() -> read("n,id\n1,a\nTotal,\n")).hasMessageContaining("line 3");
    assertThat(warnings).singleElement().asString().contains("line 3 has \"Total\"");
  }

  @Test
  void aRowThatOnlyMentionsATotalGivesNoWarning() {
    read("id,n\nTotal,0\nTotal Recall,1\nTotally,\nSummer,3\n");
    assertThat(warnings).isEmpty();
  }

  /** Without the byte-order mark, each gives what the released build stores. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      '+44 20,      | {id='+44 20}       | {id=+44 20}
      ''-2,         | {id=''-2}          | {id='-2}
      \\N,          | {id=\\N}           | {id=null}
      \\json "a",   | {id=\\json "a"}    | {id=a}
      "",1          | {extra=1}          | {id=, extra=1}
      """)
  void escapesAreReadOnlyInAFileThatStartsLikeAnExportAndNeverInSilence(
      String line, String plain, String escaped) {
    String csv = "id,extra\r\n" + line + "\r\n" + line + "\r\n";
    assertThat(read(csv)).containsExactly(plain, plain);
    assertThat(read("\ufeff" + csv)).containsExactly(escaped, escaped);
    dialect = CsvDialect.PLAIN;
    assertThat(read("\ufeff" + csv)).containsExactly(plain, plain);
    dialect = CsvDialect.VARVE;
    assertThat(read(csv)).containsExactly(escaped, escaped);
    assertThat(warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("line 2", "--dialect varve"),
            second -> assertThat(second).contains("line 2", "--dialect plain"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"\"id\",\"n\"\n\"'=1\",\"\"\n", "id;n\n'=1;\n\"\";\"\"\n", "\nid,n\n'=1,\n"})
  void anotherToolsFileWithAByteOrderMarkIsPlain(String csv) {
    assertThat(read("\ufeff" + csv)).containsExactly("{id='=1}");
  }

  @Test
  void cellsThatBothDialectsReadAlikeGiveNoWarning() {
    assertThat(read("\ufeffid,n\n'tis,\"\"\n=3,\\N\n"))
        .containsExactly("{id='tis}", "{id==3, n=null}");
    assertThat(read("\"id\",\"n\"\n\"\",\"\"\n\"\",\"1\"\n")).containsExactly("{n=1}");
    assertThat(warnings).isEmpty();
  }
}
