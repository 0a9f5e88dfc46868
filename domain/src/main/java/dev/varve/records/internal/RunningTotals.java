package dev.varve.records.internal;

import dev.varve.catalog.internal.RowProjection.Field;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Row;
import dev.varve.records.Totals;
import dev.varve.records.spi.TotalsValue;
import dev.varve.schema.ColumnType;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The count, sums, minimums and maximums of some rows so far. Methods that take values return by
 * how many bytes the kept minimums and maximums have grown.
 */
final class RunningTotals {
  private static final int OBJECT_BYTES = 64;

  private final ResolvedAggregation aggregation;
  private final @Nullable Object group;
  private final @Nullable BigDecimal[] sums;
  private final @Nullable Object[] minimums;
  private final @Nullable Object[] maximums;
  private long count;

  RunningTotals(ResolvedAggregation aggregation, @Nullable Object group) {
    this.aggregation = aggregation;
    this.group = group;
    sums = new BigDecimal[aggregation.sums().size()];
    minimums = new Object[aggregation.minimums().size()];
    maximums = new Object[aggregation.maximums().size()];
  }

  @Nullable Object group() {
    return group;
  }

  /** About how much memory it takes without its minimums and maximums. */
  long emptySize() {
    return OBJECT_BYTES * (4L + sums.length + minimums.length + maximums.length);
  }

  void count(long rows) {
    count += rows;
  }

  long add(RowValues row) {
    count++;
    for (int i = 0; i < sums.length; i++) {
      Field field = aggregation.sums().get(i);
      addTo(i, exact(field, row.get(field.position())));
    }
    return compare(row);
  }

  long compare(RowValues row) {
    long grown = 0;
    for (int i = 0; i < minimums.length; i++) {
      grown += keep(minimums, i, row.get(aggregation.minimums().get(i).position()), -1);
    }
    for (int i = 0; i < maximums.length; i++) {
      grown += keep(maximums, i, row.get(aggregation.maximums().get(i).position()), 1);
    }
    return grown;
  }

  long addAll(RunningTotals other) {
    count += other.count;
    long grown = 0;
    for (int i = 0; i < sums.length; i++) {
      addTo(i, other.sums[i]);
    }
    for (int i = 0; i < minimums.length; i++) {
      grown += keep(minimums, i, other.minimums[i], -1);
    }
    for (int i = 0; i < maximums.length; i++) {
      grown += keep(maximums, i, other.maximums[i], 1);
    }
    return grown;
  }

  private @Nullable BigDecimal exact(Field field, @Nullable Object value) {
    try {
      if (value instanceof Double real && !Double.isFinite(real)) {
        throw RowUpdate.inColumn(
            field.name(),
            new InvalidValueException(
                "a row holds " + real + ", which has no exact sum",
                "Leave such rows out with a filter"));
      }
      Number number = RowUpdate.number(field, value);
      return number == null ? null : ExactNumbers.exact(number);
    } catch (InvalidValueException invalidValue) {
      throw aggregation.refusal(invalidValue);
    }
  }

  private void addTo(int i, @Nullable BigDecimal term) {
    BigDecimal sum = sums[i];
    if (term != null) {
      sums[i] = sum == null ? term : sum.add(term);
    }
  }

  /** Keeps the value if it compares with the kept one as {@code sign} says. */
  private static long keep(@Nullable Object[] kept, int i, @Nullable Object value, int sign) {
    Object old = kept[i];
    if (value == null
        || (old != null && Integer.signum(OrderedValues.compare(value, old)) != sign)) {
      return 0;
    }
    kept[i] = value;
    return StoredValues.size(value) - StoredValues.size(old);
  }

  Totals toTotals(List<Totals> groups) {
    Field groupBy = aggregation.groupBy();
    return new TotalsValue(
        groupBy == null ? null : RowCodec.asType(group, groupBy.column().type()),
        count,
        row(aggregation.sums(), sums, RunningTotals::scaled),
        row(aggregation.minimums(), minimums, RowCodec::asType),
        row(aggregation.maximums(), maximums, RowCodec::asType),
        groups);
  }

  /** Gives a sum its column's scale, whatever scales its terms were stored with. */
  private static Object scaled(Object sum, ColumnType type) {
    BigDecimal least = ((BigDecimal) sum).stripTrailingZeros();
    return least.setScale(Math.max(least.scale(), type.scale()));
  }

  private static Row row(
      List<Field> fields,
      @Nullable Object[] values,
      BiFunction<Object, ColumnType, @Nullable Object> convert) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      Object value = values[i];
      Field field = fields.get(i);
      row.put(field.name(), value == null ? null : convert.apply(value, field.column().type()));
    }
    return Row.of(row);
  }
}
