package dev.varve.records.internal;

import dev.varve.records.Aggregation;
import dev.varve.records.internal.plan.IndexRange;
import dev.varve.records.internal.plan.QueryPlan;
import dev.varve.records.internal.plan.QueryPlanner;
import dev.varve.records.spi.AggregateResult;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.internal.TenantView;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Plans an aggregation and computes it, over as many snapshots as its rows need. */
final class AggregateExecutor {
  /** Each range whose two ends are read costs two requests of the store. */
  private static final int MAX_PROBED = 64;

  /** What one snapshot contributed. */
  private record PartialTotals(TotalsBuilder totals, RowScan.Progress progress) {}

  private final TableBinding table;
  private final ResolvedAggregation aggregation;
  private final List<IndexRange> ranges;
  private final boolean readsEnds;
  private final RowScan scan;

  AggregateExecutor(TableBinding table, Aggregation asked) {
    this.table = table;
    aggregation = ResolvedAggregation.of(asked, table.pin().forQuerying());
    List<IndexRange> narrowest = QueryPlanner.narrowest(table.state(), aggregation.predicate());
    List<IndexRange> sorted = sortedByOnlyColumn(narrowest);
    readsEnds = sorted != null;
    ranges = sorted != null ? sorted : narrowest;
    scan =
        new RowScan(
            table,
            aggregation.predicate(),
            ranges,
            readsEnds ? new BitSet() : aggregation.positions());
  }

  /**
   * If only one column's minimum or maximum is wanted: ranges that hold exactly the matching rows
   * and are sorted by that column, so that their ends give the answer. Otherwise null.
   */
  private @Nullable List<IndexRange> sortedByOnlyColumn(List<IndexRange> narrowest) {
    BitSet positions = aggregation.positions();
    if (positions.cardinality() != 1
        || !aggregation.sums().isEmpty()
        || aggregation.groupBy() != null) {
      return null;
    }
    Predicate<IndexRange> serves =
        range ->
            range.isSortedBy(positions.nextSetBit(0)) && range.implies(aggregation.predicate());
    if (narrowest.size() <= MAX_PROBED && narrowest.stream().allMatch(serves)) {
      return narrowest;
    }
    return IndexRange.wholeIndexes(table.state()).stream()
        .filter(serves)
        .findFirst()
        .map(List::of)
        .orElse(null);
  }

  /** Null if the table's schema changed meanwhile, so that the plan may no longer be valid. */
  @Nullable AggregateResult run(TenantReader reader) {
    TotalsBuilder totals = new TotalsBuilder(aggregation);
    long examined = 0;
    for (RowScan.Position at = RowScan.Position.START; at != null; ) {
      RowScan.Position from = at;
      Optional<PartialTotals> part = reader.read(view -> step(view, from));
      if (part.isEmpty()) {
        return null;
      }
      totals.addAll(part.get().totals);
      examined += part.get().progress.rowsExamined();
      at = part.get().progress.next();
    }
    return new AggregateResult(totals.build(), describe(), examined);
  }

  /** A read may run twice, so each step has totals of its own. */
  private Optional<PartialTotals> step(TenantView view, RowScan.Position from) {
    if (!table.matches(view.getAll(table.slots()))) {
      return Optional.empty();
    }
    TotalsBuilder totals = new TotalsBuilder(aggregation);
    if (readsEnds && from.equals(RowScan.Position.START)) {
      for (IndexRange range : ranges) {
        for (boolean last : List.of(false, true)) {
          for (ScanPage.Item end : view.scan(range.spanWithoutNulls(), last, 1, 1).items()) {
            totals.compare(RowScan.valuesIn(table.layout(), range.path(), end));
          }
        }
      }
    }
    return Optional.of(new PartialTotals(totals, scan.step(view, from, totals)));
  }

  private String describe() {
    String read = QueryPlan.describe(ranges, table.layout());
    return ranges.isEmpty()
        ? read
        : read
            + switch (scan.source()) {
              case KEY_COUNT ->
                  readsEnds ? ", counting keys and reading the ends" : ", counting keys";
              case INDEX_ENTRIES -> ", index only";
              case ROWS -> "";
            };
  }
}
