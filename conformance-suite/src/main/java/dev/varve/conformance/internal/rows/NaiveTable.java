package dev.varve.conformance.internal.rows;

import static dev.varve.error.ErrorCode.ALREADY_EXISTS;
import static dev.varve.error.ErrorCode.CONFLICT;
import static dev.varve.error.ErrorCode.INVALID_ARGUMENT;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Row;
import dev.varve.records.Totals;
import dev.varve.records.Update;
import dev.varve.records.spi.TotalsValue;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table of {@link RandomRows} as a list. An operation that throws may leave it half changed.
 */
final class NaiveTable {
  private static final Comparator<@Nullable Object> NULL_FIRST =
      Comparator.nullsFirst(NaiveValues::compare);

  private final List<Row> rows = new ArrayList<>();

  NaiveTable copy() {
    NaiveTable copy = new NaiveTable();
    copy.rows.addAll(rows);
    return copy;
  }

  List<Row> inKeyOrder() {
    return rows.stream()
        .sorted(
            Comparator.comparing((Row row) -> row.get("part"), NULL_FIRST)
                .thenComparing(row -> row.get("id"), NULL_FIRST))
        .toList();
  }

  Optional<Row> get(List<Object> key) {
    return rows.stream().filter(row -> RandomRows.keyOf(row).equals(key)).findFirst();
  }

  void put(Row row) {
    get(RandomRows.keyOf(row)).ifPresent(rows::remove);
    rows.add(row);
  }

  void insertAll(List<Row> more) {
    List<Row> all = Stream.concat(rows.stream(), more.stream()).toList();
    require(all.stream().map(RandomRows::keyOf).distinct().count() == all.size(), ALREADY_EXISTS);
    rows.addAll(more);
  }

  Optional<Row> update(Update update, List<Object> key) {
    Row row = get(key).orElse(null);
    if (row == null) {
      return Optional.empty();
    }
    require(NaiveValues.selects(update.condition(), row), CONFLICT);
    for (var value : update.values().entrySet()) {
      row = row.with(value.getKey(), value.getValue());
    }
    for (var amount : update.amounts().entrySet()) {
      String column = amount.getKey();
      BigDecimal sum =
          NaiveValues.decimal(Objects.requireNonNullElse(row.get(column), 0))
              .add(NaiveValues.decimal(Objects.requireNonNull(amount.getValue())));
      row = row.with(column, fit(column, sum));
    }
    put(row);
    return Optional.of(row);
  }

  private static Object fit(String column, BigDecimal number) {
    try {
      return switch (column) {
        case "serial" -> number.intValueExact();
        case "big" -> number.longValueExact();
        case "ratio" -> Double.parseDouble(number.toString());
        default -> {
          require(number.abs().compareTo(BigDecimal.valueOf(10_000)) < 0, INVALID_ARGUMENT);
          yield number.setScale(2, RoundingMode.UNNECESSARY);
        }
      };
    } catch (ArithmeticException inexact) {
      throw new VarveException(INVALID_ARGUMENT, "The sum does not fit", inexact);
    }
  }

  long deleteWhere(Filter filter) {
    long before = rows.size();
    rows.removeIf(row -> NaiveValues.selects(filter, row));
    return before - rows.size();
  }

  /** What a commit checks at its end. */
  void requireUniqueSerials() {
    List<Object> serials = values(rows, "serial").toList();
    require(Set.copyOf(serials).size() == serials.size(), ALREADY_EXISTS);
  }

  Totals aggregate(Aggregation asked) {
    List<Row> matches =
        rows.stream().filter(row -> NaiveValues.selects(asked.filter(), row)).toList();
    Map<@Nullable Object, List<Row>> byValue = new TreeMap<>(NULL_FIRST);
    String column = asked.groupBy();
    if (column != null) {
      matches.forEach(
          row -> byValue.computeIfAbsent(row.get(column), value -> new ArrayList<>()).add(row));
    }
    List<Totals> groups = new ArrayList<>();
    byValue.forEach((value, group) -> groups.add(totals(asked, value, group, List.of())));
    return totals(asked, null, matches, groups);
  }

  private static Totals totals(
      Aggregation asked, @Nullable Object group, List<Row> rows, List<Totals> groups) {
    return new TotalsValue(
        group,
        rows.size(),
        each(asked.sums(), column -> sum(rows, column)),
        each(asked.minimums(), column -> values(rows, column).min(NaiveValues::compare)),
        each(asked.maximums(), column -> values(rows, column).max(NaiveValues::compare)),
        groups);
  }

  private static Optional<BigDecimal> sum(List<Row> rows, String column) {
    return values(rows, column)
        .map(NaiveValues::decimal)
        .reduce(BigDecimal::add)
        .map(BigDecimal::stripTrailingZeros)
        .map(sum -> sum.setScale(Math.max(sum.scale(), column.equals("amount") ? 2 : 0)));
  }

  private static Row each(List<String> columns, Function<String, Optional<?>> compute) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    columns.forEach(column -> values.put(column, compute.apply(column).orElse(null)));
    return Row.of(values);
  }

  private static Stream<Object> values(List<Row> rows, String column) {
    return rows.stream().flatMap(row -> Stream.ofNullable(row.get(column)));
  }

  static void require(boolean holds, ErrorCode otherwise) {
    if (!holds) {
      throw new VarveException(otherwise, "The model refuses");
    }
  }
}
