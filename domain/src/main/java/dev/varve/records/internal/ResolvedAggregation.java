package dev.varve.records.internal;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.catalog.internal.RowProjection.Field;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Aggregation;
import dev.varve.records.internal.plan.RowPredicate;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An aggregation's filter and columns, resolved against a table's columns. */
record ResolvedAggregation(
    String table,
    RowPredicate predicate,
    List<Field> sums,
    List<Field> minimums,
    List<Field> maximums,
    @Nullable Field groupBy) {
  static ResolvedAggregation of(Aggregation aggregation, RowProjection columns) {
    String table = columns.schema().name();
    String groupBy = aggregation.groupBy();
    try {
      return new ResolvedAggregation(
          table,
          RowPredicate.of(aggregation.filter(), columns),
          aggregation.sums().stream().map(name -> summable(columns.field(name))).toList(),
          aggregation.minimums().stream().map(columns::field).toList(),
          aggregation.maximums().stream().map(columns::field).toList(),
          groupBy == null ? null : columns.field(groupBy));
    } catch (InvalidValueException invalidValue) {
      throw refusal(table, invalidValue);
    }
  }

  private static Field summable(Field field) {
    try {
      RowUpdate.requireNumbers(field.column().type());
      return field;
    } catch (InvalidValueException invalidValue) {
      throw RowUpdate.inColumn(field.name(), invalidValue);
    }
  }

  /** The positions of the columns that it reads, apart from the filter's. */
  BitSet positions() {
    BitSet positions = new BitSet();
    Stream.of(sums, minimums, maximums, Stream.ofNullable(groupBy).toList())
        .flatMap(List::stream)
        .forEach(field -> positions.set(field.position()));
    return positions;
  }

  VarveException refusal(InvalidValueException invalidValue) {
    return refusal(table, invalidValue);
  }

  private static VarveException refusal(String table, InvalidValueException invalidValue) {
    return invalidValue.during("aggregate table " + table).with("table", table);
  }
}
