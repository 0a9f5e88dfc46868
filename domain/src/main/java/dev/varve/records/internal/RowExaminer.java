package dev.varve.records.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.internal.plan.RowPredicate;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows and tests them against a filter in one snapshot, and counts that work against the
 * snapshot's budget.
 */
final class RowExaminer {
  /**
   * The most rows examined in one snapshot, which stays well within a store's five-second limit.
   */
  private static final int MAX_ROWS = 5_000;

  private static final int MAX_BYTES = 16 * VarveLimits.MIB;

  /** Rows are fetched this many at a time, and each may bring 100 KB. */
  static final int BATCH = 256;

  private final TenantView view;
  private final TableBinding table;
  private final RowPredicate predicate;
  private long rows;
  private long lookups;
  private long bytes;

  RowExaminer(TenantView view, TableBinding table, RowPredicate predicate) {
    this.view = view;
    this.table = table;
    this.predicate = predicate;
  }

  /** The stored bytes of each row, by its place in the list; null for one that is gone. */
  IntFunction<@Nullable Bytes> fetch(List<Bytes> rowKeys) {
    return rowKeys.isEmpty()
        ? i -> null
        : view.getEach(rowKeys.stream().map(table::rowSlot).toList());
  }

  /** Counts a row, and gives its values if it matches. */
  @Nullable RowValues examine(Bytes stored) {
    rows++;
    bytes += stored.length();
    return test(stored);
  }

  /** The same for a row that has been counted. */
  @Nullable RowValues test(Bytes stored) {
    RowValues values = RowCodec.decode(table.layout(), stored);
    return predicate.holds(values::get) ? values : null;
  }

  /** Counts work that may have found no row. */
  void countLookup() {
    lookups++;
  }

  boolean isBudgetSpent() {
    return rows + lookups >= MAX_ROWS || bytes >= MAX_BYTES;
  }

  long rows() {
    return rows;
  }

  /** The work so far, where a large row counts as several. */
  long work() {
    return Math.max(rows + lookups, bytes / (MAX_BYTES / MAX_ROWS));
  }
}
