package dev.varve.benchmarks.faults;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One of the service's size limits, with a generator of requests of any size to test it.
 *
 * @param words text that the refusal's message must contain
 */
record LimitProbe(
    String name, String words, String route, int under, int over, IntFunction<String> body) {
  private static final int MIB = 1 << 20;
  private static final String PUT = "POST /v1/tables/things/records";

  static final String TABLE =
      """
      {"name": "things", "primary_key": ["id"], "indexes": [{"name": "by_tag", "columns": ["tag"]}],
       "columns": [{"name": "id", "type": "text"}, {"name": "tag", "type": "text"}, {"name": "note", "type": "text"}, {"name": "extra", "type": "json"}]}
      """;

  static final List<LimitProbe> ALL =
      List.of(
          new LimitProbe("row", "1 MiB", PUT, MIB - 100, 7 * MIB, size -> row("note", text(size))),
          new LimitProbe(
              "row, of small JSON values",
              "600,000",
              PUT,
              MIB / 3 - 100,
              7 * MIB / 3,
              count -> row("extra", "[" + "{},".repeat(count) + "0]")),
          new LimitProbe(
              "key", "1500", PUT, 1_480, 7 * MIB, size -> "{\"id\": " + text(size) + "}"),
          new LimitProbe(
              "index entry", "1500", PUT, 1_480, 1_000_000, size -> row("tag", text(size))),
          new LimitProbe(
              "transaction's bytes",
              "4 MiB",
              PUT,
              MIB - 1_000,
              2 * MIB - 1_000,
              LimitProbe::largeRows),
          new LimitProbe(
              "transaction's writes",
              "10,000",
              PUT,
              10_000,
              450_000,
              count -> list(count, i -> "{\"id\":\"" + i + "\"}")),
          new LimitProbe(
              "transaction's writes, by name",
              "10,000",
              "POST /v1/transactions",
              10_000,
              200_000,
              count ->
                  "{\"writes\":"
                      + list(count, i -> "{\"table\":\"things\",\"delete\":[\"" + i + "\"]}")
                      + "}"),
          new LimitProbe(
              "request",
              "8 MiB",
              PUT,
              8 * MIB - 100,
              9 * MIB,
              size -> row("tag", " ".repeat(size) + "null")),
          new LimitProbe(
              "columns",
              "limit of 1",
              "PUT /v1/tables/wide",
              1_000,
              100_000,
              count -> schema("wide", count, 0)),
          new LimitProbe(
              "columns of a row",
              "there is no column",
              PUT,
              0,
              290_000,
              count ->
                  "{\"id\":\"a\""
                      + IntStream.range(0, count)
                          .mapToObj(i -> ",\"c" + i + "\":0")
                          .collect(Collectors.joining())
                      + "}"),
          new LimitProbe(
              "indexes",
              "64",
              "PUT /v1/tables/indexed",
              64,
              10_000,
              count -> schema("indexed", 100, count)),
          new LimitProbe(
              "JSON depth",
              "64",
              PUT,
              63,
              3 * MIB,
              depth -> row("extra", "[".repeat(depth) + "]".repeat(depth))),
          new LimitProbe(
              "filter depth",
              "64",
              "POST /v1/tables/things/query",
              60,
              900_000,
              depth ->
                  "{\"where\":"
                      + "{\"not\":".repeat(depth)
                      + "{\"eq\":[\"id\",\"a\"]}"
                      + "}".repeat(depth)
                      + ",\"limit\":1}"),
          new LimitProbe(
              "telemetry record",
              "64 KiB",
              "POST /v1/telemetry",
              64 * 1_024 - 100,
              7 * MIB,
              size -> reading(size, text(size))),
          new LimitProbe(
              "telemetry record, of small values",
              "600,000",
              "POST /v1/telemetry",
              21_000,
              7 * MIB / 3,
              count -> reading(count, "[" + "{},".repeat(count) + "0]")),
          new LimitProbe(
              "a number's digits",
              "100",
              PUT,
              100,
              7 * MIB,
              digits -> row("extra", "7".repeat(digits))),
          new LimitProbe(
              "a number's exponent",
              "400",
              PUT,
              400,
              999_999_999,
              exponent -> row("extra", "1e" + exponent)));

  private static String text(int size) {
    return "\"" + "x".repeat(size) + "\"";
  }

  private static String row(String column, String value) {
    return "{\"id\": \"a\", \"" + column + "\": " + value + "}";
  }

  /** Four times {@code size} bytes, in rows that are each within their own limit. */
  private static String largeRows(int size) {
    return list(8, i -> "{\"id\": \"large-" + i + "\", \"note\": " + text(size / 2) + "}");
  }

  private static String reading(int id, String value) {
    return "{\"id\": \"r"
        + id
        + "\", \"timestamp\": \"2020-01-01T00:00:00Z\", \"subject\": \"s\", \"measurement\": {\"v\": "
        + value
        + "}}";
  }

  private static String schema(String table, int columns, int indexes) {
    return "{\"name\":\"%s\",\"primary_key\":[\"c0\"],\"columns\":%s,\"indexes\":%s}"
        .formatted(
            table,
            list(columns, i -> "{\"name\":\"c" + i + "\",\"type\":\"bool\"}"),
            list(indexes, i -> "{\"name\":\"i" + i + "\",\"columns\":[\"c" + i % columns + "\"]}"));
  }

  private static String list(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(",", "[", "]"));
  }
}
