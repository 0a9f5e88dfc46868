package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes values of any column type that can be recognised after a migration. Where the type allows,
 * a value holds a number of seven digits that no other value has.
 */
final class MarkerValues {
  static final long FIRST = 7_000_001;

  private static final Pattern SIZE = Pattern.compile("\\((\\d{1,9})(?:, ?(\\d{1,9}))?\\)");
  private static final Pattern LISTS_VALUES =
      Pattern.compile("\\(*\"?(\\w+)\"?\\)?(?:::text)? = ANY \\(+ARRAY\\[(.*)\\].*");
  private static final LocalDate FIRST_DAY = LocalDate.of(1971, 1, 1);

  private MarkerValues() {}

  /** A PostgreSQL value as text, for row 0 or 1. Empty if the type is unknown. */
  static Optional<String> of(SqlTable table, SqlColumn column, long number, int row) {
    String type = column.declaredType();
    List<String> labels = labels(table, column);
    Optional<String> element =
        labels.isEmpty()
            ? scalar(type.replace("[]", ""), number, row)
            : Optional.of(labels.get(row % labels.size()));
    return type.endsWith("[]")
        ? element.map(value -> "{\"" + value.replace("\\", "\\\\").replace("\"", "\\\"") + "\"}")
        : element;
  }

  /** An enum's labels, or the values that a check lists, which a rebuilt table will check again. */
  private static List<String> labels(SqlTable table, SqlColumn column) {
    for (String check : table.checks()) {
      Matcher listed = LISTS_VALUES.matcher(check);
      if (check.contains(column.name())
          && listed.matches()
          && listed.group(1).equals(column.name())) {
        return SqlTokens.of(listed.group(2), Dialect.POSTGRESQL).split().stream()
            .map(value -> value.bare().get(0).value())
            .toList();
      }
    }
    return table.identity().enumLabels(column.name());
  }

  private static Optional<String> scalar(String declared, long number, int row) {
    Matcher sized = SIZE.matcher(declared);
    int size =
        sized.find()
            ? Integer.parseInt(sized.group(1))
                - (sized.group(2) == null ? 0 : Integer.parseInt(sized.group(2)))
            : Integer.MAX_VALUE;
    String type = sized.replaceAll("");
    type = type.substring(type.lastIndexOf('.') + 1);
    long small = number - FIRST + 1;
    String digits = Long.toString(number);
    String fitted = digits.substring(Math.max(0, digits.length() - Math.max(size, 0)));
    String day = FIRST_DAY.plusDays(small).toString();
    String nextDay = FIRST_DAY.plusDays(small + 1).toString();
    return Optional.ofNullable(
        switch (type) {
          case "text",
              "character varying",
              "character",
              "bpchar",
              "citext",
              "name",
              "integer",
              "bigint",
              "oid",
              "double precision",
              "money",
              "tsvector",
              "ltree" ->
              fitted;
          case "numeric" -> size > 0 ? fitted : "0." + "0".repeat(-size) + (row + 1);
          case "smallint", "real" -> Long.toString(small % Short.MAX_VALUE);
          case "boolean" -> row == 0 ? "true" : "false";
          case "\"char\"" -> Integer.toString(row);
          case "uuid" -> "00000000-0000-4000-8000-00000" + digits;
          case "bytea" -> "\\x0" + digits;
          case "json", "jsonb" -> "{\"marker\": " + digits + "}";
          case "xml" -> "<marker>" + digits + "</marker>";
          case "hstore" -> "marker=>" + digits;
          case "date" -> day;
          case "timestamp without time zone", "timestamp with time zone" -> day + " 12:00:00";
          case "time without time zone", "time with time zone" ->
              LocalTime.MIN.plusSeconds(small).toString();
          case "inet", "cidr" -> "10.0." + (small >> 8 & 255) + "." + (small & 255);
          case "macaddr", "macaddr8" -> "00000" + digits;
          case "bit", "bit varying" -> Integer.toString(row).repeat(size > 10_000 ? 1 : size);
          case "point" -> "(" + digits + ",0)";
          case "geometry", "geography" -> "POINT(" + small % 90 + " 0)";
          case "vector", "halfvec" ->
              "[" + small % 1_000 + ",0".repeat(size > 16_000 ? 0 : size - 1) + "]";
          case "int4range", "int8range", "numrange" -> "[" + digits + "," + (number + 1) + ")";
          case "daterange", "tsrange", "tstzrange" -> "[" + day + "," + nextDay + ")";
          default -> type.startsWith("interval") ? small + " years" : null;
        });
  }
}
