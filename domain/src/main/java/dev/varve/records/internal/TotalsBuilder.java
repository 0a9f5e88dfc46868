package dev.varve.records.internal;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.Totals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Adds rows up into an aggregation's {@link Totals}, in bounded memory. */
final class TotalsBuilder implements RowScan.Visitor {
  private static final int MAX_GROUPS = 100_000;
  private static final int MAX_BYTES = 64 * VarveLimits.MIB;

  private final ResolvedAggregation aggregation;
  private final RunningTotals ungrouped;
  private final Map<Bytes, RunningTotals> groups = new HashMap<>();
  private long bytes;

  TotalsBuilder(ResolvedAggregation aggregation) {
    this.aggregation = aggregation;
    ungrouped = new RunningTotals(aggregation, null);
  }

  @Override
  public void visit(RowValues row) {
    RowProjection.Field groupBy = aggregation.groupBy();
    if (groupBy == null) {
      ungrouped.add(row);
      return;
    }
    Object value = row.get(groupBy.position());
    grow(group(Bytes.wrap(OrderedValues.of(value)), value).add(row));
  }

  @Override
  public void count(long rows) {
    ungrouped.count(rows);
  }

  /** Takes a row's values for the minimums and maximums, without counting the row. */
  void compare(RowValues row) {
    ungrouped.compare(row);
  }

  /** Adds the totals of other rows. */
  void addAll(TotalsBuilder other) {
    ungrouped.addAll(other.ungrouped);
    other.groups.forEach((key, totals) -> grow(group(key, totals.group()).addAll(totals)));
  }

  private RunningTotals group(Bytes key, @Nullable Object value) {
    RunningTotals totals = groups.get(key);
    if (totals == null) {
      totals = new RunningTotals(aggregation, value);
      groups.put(key, totals);
      grow(2L * key.length() + totals.emptySize());
    }
    return totals;
  }

  private void grow(long more) {
    bytes += more;
    if (groups.size() > MAX_GROUPS || bytes > MAX_BYTES) {
      throw aggregation.refusal(
          new InvalidValueException(
              ErrorCode.TOO_LARGE,
              "its groups are past the limit of 100,000, or of 64 MiB",
              "Narrow the filter, or group by another column"));
    }
  }

  Totals build() {
    RunningTotals all = new RunningTotals(aggregation, null);
    all.addAll(ungrouped);
    List<Totals> each = new ArrayList<>();
    for (RunningTotals group : new TreeMap<>(groups).values()) {
      all.addAll(group);
      each.add(group.toTotals(List.of()));
    }
    return all.toTotals(List.copyOf(each));
  }
}
