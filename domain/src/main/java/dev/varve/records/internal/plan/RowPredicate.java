package dev.varve.records.internal.plan;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.records.Filter;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A query filter compiled against a table's columns. Each {@code not} has been pushed down to the
 * columns, where it becomes a set of values, so evaluation need not tell SQL's "false" from
 * "unknown".
 */
public sealed interface RowPredicate {
  /** Whether the filter is true of the row that has these values at its positions. */
  boolean holds(IntFunction<@Nullable Object> row);

  /** The positions of the columns that it tests. */
  default IntStream positions() {
    if (this instanceof Within within) {
      return IntStream.of(within.position());
    }
    return FilterCompiler.flattened(this, this instanceof All).stream()
        .flatMapToInt(RowPredicate::positions);
  }

  /** Throws {@code InvalidValueException} if the filter does not suit the columns. */
  static RowPredicate of(@Nullable Filter filter, RowProjection columns) {
    return filter == null ? new All(List.of()) : new FilterCompiler(columns).of(filter, false);
  }

  /** The value at a position is in a set. */
  record Within(int position, ValueSet values) implements RowPredicate {
    @Override
    public boolean holds(IntFunction<@Nullable Object> row) {
      return values.contains(Bytes.wrap(OrderedValues.of(row.apply(position))));
    }
  }

  /** Every part holds. */
  record All(List<RowPredicate> parts) implements RowPredicate {
    @Override
    public boolean holds(IntFunction<@Nullable Object> row) {
      for (RowPredicate part : parts) {
        if (!part.holds(row)) {
          return false;
        }
      }
      return true;
    }
  }

  /** Some part holds. */
  record Any(List<RowPredicate> parts) implements RowPredicate {
    @Override
    public boolean holds(IntFunction<@Nullable Object> row) {
      return parts.stream().anyMatch(part -> part.holds(row));
    }
  }
}
