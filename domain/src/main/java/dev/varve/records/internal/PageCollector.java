package dev.varve.records.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Row;
import dev.varve.records.internal.plan.RowOrdering;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fills one page of a query with the candidate rows that match its filter, in one snapshot. */
final class PageCollector {
  final RowExaminer examiner;
  final List<Row> rows = new ArrayList<>();
  private final TableBinding table;
  private final RowOrdering ordering;
  private final int wanted;
  private final @Nullable Bytes end;
  private Supplier<Bytes> reached;
  private long bytes;

  /** A page of the matches after one sort key and, if {@code end} is given, up to that one. */
  PageCollector(
      TenantView view,
      TableBinding table,
      ResolvedQuery query,
      int wanted,
      Bytes after,
      @Nullable Bytes end) {
    this.table = table;
    this.wanted = wanted;
    this.end = end;
    examiner = new RowExaminer(view, table, query.predicate());
    ordering = query.ordering();
    reached = () -> after;
  }

  /** The sort key up to which every match is in the page. */
  Bytes reached() {
    return reached.get();
  }

  boolean isAtEnd() {
    return end != null && reached().compareTo(end) >= 0;
  }

  /** Takes from the source until the page is done, and tells whether more may follow. */
  boolean collect(CandidateRow.Source source, boolean fromRun) {
    for (int batch = wanted; source.hasMore(); batch = Math.min(2 * batch, RowExaminer.BATCH)) {
      if (isDone()) {
        return !isAtEnd();
      }
      List<CandidateRow> candidates = source.take(Math.min(batch, RowExaminer.BATCH));
      IntFunction<@Nullable Bytes> fetched = examiner.fetch(unread(candidates));
      int next = 0;
      for (CandidateRow candidate : candidates) {
        Bytes last = end;
        if (last != null && candidate.sortKey().compareTo(last) > 0) {
          reached = () -> last;
          return false;
        } else if (isDone()) {
          return true;
        }
        addIfMatching(
            candidate,
            candidate.stored() != null ? candidate.stored() : fetched.apply(next++),
            fromRun);
        reached = candidate::sortKey;
      }
    }
    return false;
  }

  private static List<Bytes> unread(List<CandidateRow> candidates) {
    List<Bytes> keys = new ArrayList<>(candidates.size());
    for (CandidateRow candidate : candidates) {
      if (candidate.stored() == null) {
        keys.add(candidate.rowKey());
      }
    }
    return keys;
  }

  private boolean isDone() {
    return rows.size() == wanted || examiner.isBudgetSpent() || bytes >= PageSize.BYTES;
  }

  private void addIfMatching(CandidateRow candidate, @Nullable Bytes stored, boolean fromRun) {
    if (stored == null && !fromRun) {
      throw RowWriter.danglingEntry(table.state());
    } else if (stored == null) {
      examiner.countLookup();
      return;
    }
    RowValues values =
        fromRun && candidate.stored() != null ? examiner.test(stored) : examiner.examine(stored);
    // A sorted run may predate this snapshot, so the row's sort key may have changed since.
    if (values != null && (!fromRun || ordering.keyOf(values::get).equals(candidate.sortKey()))) {
      rows.add(values.project(table.pin().forReading()));
      bytes += stored.length();
    }
  }
}
