package dev.varve.records;

import static dev.varve.testing.InMemoryFixture.schema;

import dev.varve.schema.TableSchema;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tables, rows and queries over a few awkward values, so that ties, nulls and matches are common.
 */
final class RandomQueries {
  static final List<String> KEY = List.of("part", "id");

  private static final List<String> COLUMNS =
      List.of("part", "id", "name", "amount", "ratio", "flag", "serial");
  private static final Map<String, List<Object>> VALUES =
      Map.of(
          "part", List.of("", "a", "a\0"),
          "id", List.of(-101L, -100L, -1L, 0L, 1L, 2L, 3L, 10L, 11L, 100L, 101L, Long.MAX_VALUE),
          "name", List.of("", "a", "a\0", "a\1", "ab", "b", "\uffff", "\ud83d\ude00"),
          "amount",
              Stream.of("-10.50", "-0.01", "0.00", "1.00", "1.05", "10.00")
                  .<Object>map(BigDecimal::new)
                  .toList(),
          "ratio", List.of(Double.NEGATIVE_INFINITY, -1.5, 0.0, 2.5, Double.NaN),
          "flag", List.of(false, true),
          "serial", IntStream.range(0, 40).<Object>mapToObj(Integer::valueOf).toList());
  private static final List<String> INDEXES =
      List.of(
          "index name",
          "index amount",
          "index name amount",
          "index flag ratio",
          "index ratio",
          "index part name",
          "index id",
          "index flag name amount",
          "unique serial",
          "unique flag serial",
          "unique serial part");

  private final Random random;
  private int serials;

  RandomQueries(long seed) {
    random = new Random(seed);
  }

  TableSchema table() {
    Stream<String> columns =
        Stream.of(
            "part text key",
            "id int64 key",
            "name text",
            "amount decimal(6,2)",
            "ratio float64",
            "flag bool",
            "serial int32");
    return schema(
        "t",
        Stream.concat(columns, INDEXES.stream().filter(index -> random.nextInt(3) > 0))
            .toArray(String[]::new));
  }

  Row row() {
    Map<String, Object> values = new LinkedHashMap<>();
    COLUMNS.forEach(
        column ->
            values.put(
                column,
                KEY.contains(column) || random.nextInt(5) > 0 ? pick(VALUES.get(column)) : null));
    values.computeIfPresent("serial", (column, value) -> serials++);
    return Row.of(values);
  }

  Query query() {
    Query query = random.nextInt(6) == 0 ? Query.all() : Query.where(filter(2));
    List<String> order = new ArrayList<>(List.of(pick(INDEXES).split(" ", -1)));
    order.remove(0);
    switch (random.nextInt(6)) {
      case 0 -> order.clear();
      case 1 -> order.remove(0);
      case 2 -> order.addAll(KEY);
      case 3 -> order.add(random.nextInt(order.size() + 1), pick(COLUMNS));
      default -> {}
    }
    int descending = random.nextInt(order.size() + 1);
    for (int i = 0; i < order.size(); i++) {
      query =
          (i < descending) != (random.nextInt(10) == 0)
              ? query.orderByDescending(order.get(i))
              : query.orderBy(order.get(i));
    }
    return random.nextInt(4) == 0 ? query.limit(random.nextInt(8)) : query;
  }

  private Filter filter(int depth) {
    String column = pick(COLUMNS);
    return switch (random.nextInt(depth == 0 ? 7 : 12)) {
      case 0, 1 -> Filter.eq(column, constant(column));
      case 2, 3 ->
          Filter.compare(
              pick(
                  List.of(
                      Filter.Kind.NE,
                      Filter.Kind.LT,
                      Filter.Kind.LTE,
                      Filter.Kind.GT,
                      Filter.Kind.GTE)),
              column,
              constant(column));
      case 4 ->
          Filter.in(
              column, Stream.generate(() -> constant(column)).limit(random.nextInt(5)).toList());
      case 5 -> Filter.isNull(column);
      case 6 -> Filter.prefix(pick(List.of("part", "name")), constant("name"));
      case 7 -> Filter.not(filter(depth - 1));
      case 8, 9 -> Filter.or(filters(depth - 1));
      default -> Filter.and(filters(depth - 1));
    };
  }

  private List<Filter> filters(int depth) {
    return Stream.generate(() -> filter(depth))
        .limit(pick(List.of(0, 1, 2, 2, 2, 2, 3, 3)))
        .toList();
  }

  private Object constant(String column) {
    return switch (random.nextInt(25)) {
      case 0 -> null;
      case 1 ->
          column.equals("id") || column.equals("amount")
              ? new BigDecimal("1.005")
              : pick(VALUES.get(column));
      default -> pick(VALUES.get(column));
    };
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
