package dev.varve.conformance.internal.rows;

import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Row;
import dev.varve.records.Update;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table with a column of every type, and its rows and requests, over a few awkward values. */
final class RandomRows {
  static final String TABLE = "rows";

  private record ColumnValues(String name, ColumnType type, List<Object> values) {}

  private static final List<ColumnValues> COLUMNS =
      List.of(
          column("part", "text", "", "a", "a\0"),
          column("id", "int64", -100, -1, 0, 1, 2, 3, 10, 11, 100, 101, 1_000, Long.MAX_VALUE),
          column("name", "text", "", "a", "a\1", "ab", "\uffff", "\ud83d\ude00"),
          column("serial", "int32", IntStream.range(-150, 150).boxed().toArray()),
          column("big", "int64", Long.MIN_VALUE, -1, 0, 120, Long.MAX_VALUE),
          column("amount", "decimal(6,2)", "-10.50", "-0.01", "0", "1.05", "100", "9999.99"),
          column("ratio", "float64", -1.5, 0, 0.1, 0.2, 1e300, 1e-7),
          column("huge", "uint64", 0, 7, "18446744073709551615"),
          column("flag", "bool", false, true),
          column("blob", "bytes", "", "AA==", "AAE=", "/w=="),
          column("at", "timestamp", "1969-12-31T23:59:59.999999Z", "2026-01-31T12:00:00Z"),
          column("day", "date", "1900-01-01", "2024-02-29"),
          column("uid", "uuid", new UUID(0, 1), new UUID(-1, -1)),
          column("doc", "json", List.of(1), Map.of("a", true)));

  private static final List<String> ADDABLE = List.of("serial", "big", "amount", "ratio");
  private static final List<String> SUMMABLE =
      List.of("id", "serial", "big", "amount", "ratio", "huge");
  private static final List<Filter.Kind> COMPARISONS =
      List.of(Filter.Kind.NE, Filter.Kind.LT, Filter.Kind.LTE, Filter.Kind.GT, Filter.Kind.GTE);

  private final Random random;

  RandomRows(long seed) {
    random = new Random(seed);
  }

  private static ColumnValues column(String name, String type, Object... values) {
    ColumnType parsed = ColumnType.parse(type);
    return new ColumnValues(name, parsed, Stream.of(values).map(parsed::convert).toList());
  }

  static List<Object> keyOf(Row row) {
    return Stream.of("part", "id").map(column -> Objects.requireNonNull(row.get(column))).toList();
  }

  /** Its indexes are random, apart from the unique one. */
  TableSchema schema() {
    TableSchema.Builder schema = TableSchema.builder(TABLE).primaryKey("part", "id");
    // An old client reads its columns in the order of their names, so all rows here have that
    // order.
    for (ColumnValues column :
        COLUMNS.stream().sorted(Comparator.comparing(ColumnValues::name)).toList()) {
      schema.column(column.name, column.type);
      if (!oneIn(4)) {
        List<String> indexed = Stream.of(column.name, anyColumn()).limit(1 + below(2)).toList();
        schema.index(Index.of("by_" + column.name, indexed.stream().distinct().toList()));
      }
    }
    return schema.index(Index.of("one_serial", "serial").unique()).build();
  }

  Row row() {
    Map<String, @Nullable Object> values = new TreeMap<>();
    for (ColumnValues column : COLUMNS) {
      values.put(column.name, values.size() < 2 ? pick(column.values) : valueOrNull(column));
    }
    return Row.of(values);
  }

  Update update() {
    ColumnValues set = pick(COLUMNS.subList(2, COLUMNS.size()));
    String added = pick(ADDABLE);
    Number amount = pick(List.of(1, 1, -1, 2, 100, 0.2, new BigDecimal("-0.005")));
    Update update = oneIn(3) ? Update.add(added, amount) : Update.set(set.name, valueOrNull(set));
    if (update.amounts().isEmpty() && !added.equals(set.name) && oneIn(2)) {
      update = update.andAdd(added, amount);
    }
    return oneIn(3) ? update.onlyIf(filter(1)) : update;
  }

  /** Often about one column, which an index can then serve alone. */
  Aggregation aggregation() {
    ColumnValues focus = pick(COLUMNS);
    Supplier<String> column = () -> oneIn(4) ? anyColumn() : focus.name;
    Aggregation asked =
        oneIn(5) ? Aggregation.all() : Aggregation.where(oneIn(2) ? test(focus) : filter(2));
    if (oneIn(3)) {
      asked = asked.sum(SUMMABLE.contains(focus.name) ? focus.name : pick(SUMMABLE));
    }
    asked = oneIn(2) ? asked.min(column.get()) : asked;
    asked = oneIn(2) ? asked.max(column.get()) : asked;
    return oneIn(3) ? asked.groupBy(column.get()) : asked;
  }

  /** A filter that leaves most rows. */
  Filter narrowFilter() {
    return Filter.and(filter(1), test(pick(COLUMNS)), test(pick(COLUMNS)));
  }

  private Filter filter(int depth) {
    return switch (depth == 0 ? 0 : below(5)) {
      case 0 -> test(pick(COLUMNS));
      case 1 -> Filter.not(filter(depth - 1));
      case 2 -> Filter.and(filter(depth - 1), filter(depth - 1));
      default -> Filter.or(filter(depth - 1), filter(depth - 1));
    };
  }

  private Filter test(ColumnValues column) {
    Object value = oneIn(20) ? null : pick(column.values);
    return switch (below(7)) {
      case 0 -> Filter.isNull(column.name);
      case 1, 2 -> Filter.eq(column.name, value);
      case 3 -> Filter.in(column.name, some(4, () -> pick(column.values)));
      case 4 ->
          column.type.equals(ColumnType.TEXT) ? Filter.prefix(column.name, value) : test(column);
      default -> Filter.compare(pick(COMPARISONS), column.name, value);
    };
  }

  private @Nullable Object valueOrNull(ColumnValues column) {
    return oneIn(5) ? null : pick(column.values);
  }

  private String anyColumn() {
    return pick(COLUMNS).name;
  }

  /** From one item to this many. */
  <T> List<T> some(int most, Supplier<T> item) {
    return Stream.generate(item).limit(1 + below(most)).toList();
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int chances) {
    return below(chances) == 0;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }
}
