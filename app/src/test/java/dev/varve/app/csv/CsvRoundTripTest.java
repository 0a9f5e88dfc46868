package dev.varve.app.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.input.rows.RowFile;
import dev.varve.catalog.PastStep;
import dev.varve.encoding.Json;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;

/** Random tables of awkward names and values, written as CSV and put into an empty table. */
class CsvRoundTripTest {
  private static final List<String> PIECES =
      List.of(
          "",
          " ",
          "\u00a0",
          "\t",
          "\n",
          "\r",
          "\r\n",
          "\0",
          "\032",
          "\ufeff",
          ",",
          ", ",
          ";",
          "|",
          "\"",
          "'",
          "'",
          "=",
          "+",
          "-",
          "@",
          "\uff1d",
          "\\N",
          "\\json ",
          "\"a\"",
          "null",
          "NULL",
          "true",
          "5",
          "1.50",
          "[1,2]",
          "{}",
          "{\"a\":1}",
          "id",
          "a",
          "\u00e9",
          "\ud83d\ude00",
          "sep=",
          "#");
  private static final List<String> NAMES =
      List.of(
          "id",
          "ID",
          "a",
          "=b",
          "'=b",
          "-1",
          "x, y",
          " pad ",
          "q\"",
          "{j",
          "[k]",
          "s;t",
          "\\N",
          "\\json \"a\"",
          "\u540d");
  private static final List<Object> JSON =
      Stream.of(
              "null",
              "true",
              "-5",
              "1.50",
              "1E+30",
              "\"null\"",
              "\"\"",
              "\"=1\"",
              "[]",
              "{\"a\":[1,\"\\u0000\"]}")
          .<Object>map(Json::parse)
          .toList();
  private static final Map<String, List<Object>> VALUES = new LinkedHashMap<>();

  static {
    VALUES.put("text", List.of());
    VALUES.put("sql:ANY", JSON);
    VALUES.put("json", JSON);
    VALUES.put("bool", List.of(true, false));
    VALUES.put("int64", List.of(0, -1, 1234, Long.MIN_VALUE, Long.MAX_VALUE));
    VALUES.put("uint64", List.of(0, "18446744073709551615"));
    VALUES.put(
        "float64",
        List.of(1.234, -1e-7, 1.23457e21, Double.MIN_VALUE, "NaN", "Infinity", "-Infinity"));
    VALUES.put("decimal(40,3)", List.of(0, "1.234", "-1234.5", new BigDecimal("1e36")));
    VALUES.put("bytes", List.of("", "+/8=", "null", "AA=="));
    VALUES.put("timestamp", List.of("0001-01-01T00:00:00Z", "9999-12-31T23:59:59.999999Z"));
    VALUES.put("date", List.of("0001-01-01", "2026-03-04"));
    VALUES.put("uuid", List.of("00000000-0000-0000-0000-000000000000"));
  }

  private final Random random = new Random(18);

  @Test
  void everyTableComesBackEqualAndNoCellIsAFormula() throws IOException {
    try (Varve varve = Varve.open("memory:")) {
      Tenant from = varve.tenant("default");
      Tenant to = varve.tenant(varve.tenants().create("copy").name());
      for (int round = 0; round < 400; round++) {
        TableSchema schema = schema("t" + round);
        from.catalog().importPast(schema.name(), List.of(PastStep.found(schema)));
        to.catalog().importPast(schema.name(), List.of(PastStep.found(schema)));
        from.table(schema.name()).putAll(Stream.generate(() -> row(schema)).limit(40).toList());
        List<Row> rows = from.table(schema.name()).query(Query.all()).toList();
        String csv = csv(schema, rows);

        List<Row> read = new ArrayList<>();
        InputFiles files = new InputFiles(InputStream.nullInputStream(), null, warning -> {});
        new RowFile(files.of("standard input", csv.getBytes(UTF_8)), schema, null, null)
            .forEach(each -> read.add(each.row()));
        to.table(schema.name()).putAll(read);

        List<Row> copied = to.table(schema.name()).query(Query.all()).toList();
        assertThat(
                rows.stream()
                    .filter(row -> !copied.contains(row))
                    .map(new CsvRowWriter(schema)::line))
            .as("The lines that were misread, in %s", schema)
            .isEmpty();
        assertThat(copied).hasSameSizeAs(rows);
        List<CSVRecord> records = CSVParser.parse(csv.substring(1), CSVFormat.RFC4180).getRecords();
        assertThat(records).hasSize(rows.size() + 1);
        assertThat(records.stream().flatMap(CSVRecord::stream))
            .noneMatch(cell -> cell.matches("(?s)(?!-[\\d.e+-]+$)(\\t|\\r|\\s*[=+@-]).*"));
      }
    }
  }

  private static String csv(TableSchema schema, List<Row> rows) {
    CsvRowWriter writer = new CsvRowWriter(schema);
    StringBuilder text = new StringBuilder(CsvRowWriter.BYTE_ORDER_MARK + writer.header() + "\r\n");
    rows.forEach(row -> text.append(writer.line(row)).append("\r\n"));
    return text.toString();
  }

  private TableSchema schema(String name) {
    List<String> names = new ArrayList<>(NAMES);
    Collections.shuffle(names, random);
    TableSchema.Builder schema = TableSchema.builder(name).column(names.get(0), ColumnType.TEXT);
    for (String each : names.subList(1, 1 + random.nextInt(5))) {
      String type =
          any(random.nextBoolean() ? List.of("text", "sql:ANY") : List.copyOf(VALUES.keySet()));
      Column column = Column.of(each, ColumnType.parse(type));
      column = random.nextBoolean() ? column.withDefault(value(column)) : column;
      schema.column(random.nextInt(5) == 0 ? column.notNull() : column);
    }
    return (random.nextInt(5) == 0 ? schema : schema.primaryKey(names.get(0))).build();
  }

  private Row row(TableSchema schema) {
    boolean likeHeader = random.nextInt(20) == 0;
    Map<String, Object> values = new LinkedHashMap<>();
    if (schema.primaryKey().isEmpty()) {
      values.put(TableSchema.ROW_ID, random.nextLong());
    }
    for (Column column : schema.columns()) {
      boolean text = Arrays.asList(ColumnType.TEXT, ColumnType.sql("ANY")).contains(column.type());
      boolean absent = !column.isNotNull() && random.nextInt(4) == 0;
      values.put(column.name(), likeHeader && text ? column.name() : absent ? null : value(column));
    }
    return Row.of(values);
  }

  private Object value(Column column) {
    List<Object> choices = VALUES.get(column.type().toString());
    if (choices.isEmpty()
        || (column.type().kind() == ColumnType.Kind.SQL && random.nextBoolean())) {
      return String.join(
          "", Stream.generate(() -> any(PIECES)).limit(1 + random.nextInt(3)).toList());
    }
    return any(choices);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
