package dev.varve.telemetry.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.varve.telemetry.internal.rules.HistoryNeeds;
import dev.varve.telemetry.internal.rules.MetricPath;
import dev.varve.telemetry.internal.rules.PriorReadings;
import dev.varve.telemetry.internal.rules.ReadingTotals;
import dev.varve.telemetry.internal.totals.TimeTree;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Computes one subject's window totals and previous readings during a re-evaluation. Caches the
 * sums of ranges of readings from one batch to the next, so that only the two ends of a long window
 * are read again.
 */
final class SubjectHistoryCache {
  private static final int RUN_RECORDS = 128;

  /** All the readings so far whose times are from {@code first} to {@code last}. */
  private record SummedRange(long first, long last, CheckedTotals totals) {}

  private final String subject;
  private final HistoryNeeds needs;
  private final NavigableMap<Long, SummedRange> runs = new TreeMap<>();

  /**
   * No reading so far is at or before this time, which saves a search when the newest come first.
   */
  private long emptyThrough = Long.MIN_VALUE;

  SubjectHistoryCache(String subject, HistoryNeeds needs) {
    this.subject = subject;
    this.needs = needs;
  }

  /** Loads the earlier readings needed by a batch whose readings have these times. */
  BatchState beginBatch(NavigableSet<Long> times, PriorRecordsReader priorRecordsReader) {
    BatchState batchState = new BatchState();
    if (needs.window() > 0) {
      batchState.sumWindows(
          times, priorRecordsReader.new SubjectCursor(subject, needs.summed(), false));
    }
    if (needs.previous()) {
      batchState.findPrevious(times, priorRecordsReader.new SubjectCursor(subject, null, true));
    }
    return batchState;
  }

  /** Evicts the cached sums that cover any of these times. */
  private void forget(long from, long to) {
    Map.Entry<Long, SummedRange> straddling = runs.lowerEntry(from);
    if (straddling != null && straddling.getValue().last() >= from) {
      runs.remove(straddling.getKey());
    }
    runs.subMap(from, true, to, true).clear();
  }

  /** The subject's state within one batch of verdicts. */
  final class BatchState {
    /**
     * At each end of a window, the running totals of the earlier readings that any window holds.
     */
    private final NavigableMap<Long, CheckedTotals> ends = new TreeMap<>();

    private final NavigableMap<Long, CheckedTotals> previous = new TreeMap<>();
    private final TimeTree batchTotals = new TimeTree();

    /** Adds the batch's next reading, and returns what its verdict rests on. */
    VerdictInputs admit(long time, @Nullable Object measurement) {
      forget(time, time);
      emptyThrough = Math.min(emptyThrough, time - 1);
      CheckedTotals window = CheckedTotals.NONE;
      long earliest = time;
      if (needs.window() > 0) {
        ReadingTotals fromStretch =
            batchTotals
                .admit(time, MetricPath.totalsOf(needs.summed(), measurement), needs)
                .window();
        window =
            new CheckedTotals(fromStretch, 0, 0)
                .plus(requireNonNull(ends.get(time)))
                .minus(requireNonNull(ends.get(time - needs.window())));
        earliest = time - needs.window() + 1;
      }
      CheckedTotals all = window;
      OptionalLong age = OptionalLong.empty();
      if (needs.previous()) {
        Map.Entry<Long, CheckedTotals> latest = previous.floorEntry(time);
        if (latest != null) {
          age = OptionalLong.of(time - latest.getKey());
          all = all.plus(latest.getValue());
        }
        earliest = latest == null ? Long.MIN_VALUE : Math.min(earliest, latest.getKey());
        previous.put(time, CheckedTotals.NONE);
      }
      return new VerdictInputs(
          new PriorReadings(window.totals(), age), earliest, all.altered() > 0, all.unproven() > 0);
    }

    private void findPrevious(NavigableSet<Long> times, PriorRecordsReader.SubjectCursor cursor) {
      for (long time : times.tailSet(emptyThrough, false).descendingSet()) {
        OptionalLong found = cursor.seek(Long.MIN_VALUE, time);
        if (found.isEmpty()) {
          emptyThrough = time;
          return;
        }
        previous.computeIfAbsent(found.getAsLong(), key -> cursor.current());
      }
    }

    private void sumWindows(NavigableSet<Long> times, PriorRecordsReader.SubjectCursor cursor) {
      for (long time : times) {
        ends.put(time, CheckedTotals.NONE);
        ends.put(time - needs.window(), CheckedTotals.NONE);
      }
      runs.headMap(ends.firstKey()).clear();
      // Windows that overlap are read as one.
      long from = ends.firstKey() + 1;
      long to = times.first();
      for (long time : times) {
        if (time - needs.window() > to) {
          sum(from, to, cursor);
          from = time - needs.window() + 1;
        }
        to = time;
      }
      sum(from, to, cursor);
      CheckedTotals running = CheckedTotals.NONE;
      for (Map.Entry<Long, CheckedTotals> end : ends.entrySet()) {
        running = running.plus(end.getValue());
        end.setValue(running);
      }
    }

    private void sum(long from, long to, PriorRecordsReader.SubjectCursor cursor) {
      long next = from;
      for (SummedRange range : List.copyOf(runs.subMap(from, true, to, true).values())) {
        if (requireNonNull(ends.ceilingKey(range.first())) >= range.last()) {
          // Caches even a short remainder, or the gap would be read again for each batch.
          read(next, range.first() - 1, cursor).ifPresent(rest -> runs.put(rest.first(), rest));
          credit(range.last(), range.totals());
          next = range.last() + 1;
        }
      }
      read(next, to, cursor);
    }

    /**
     * Counts the readings between these times, caches their sums, and returns what is left over.
     */
    private Optional<SummedRange> read(
        long from, long to, PriorRecordsReader.SubjectCursor cursor) {
      if (from > to) {
        return Optional.empty();
      }
      forget(from, to);
      SummedRange open = new SummedRange(from, from, CheckedTotals.NONE);
      for (OptionalLong found = cursor.seek(from, to);
          found.isPresent();
          found = cursor.seek(from, to)) {
        long time = found.getAsLong();
        if (open.totals().totals().records() >= RUN_RECORDS && time > open.last()) {
          runs.put(open.first(), open);
          open = new SummedRange(open.last() + 1, time, CheckedTotals.NONE);
        }
        CheckedTotals record = cursor.current();
        cursor.skip();
        credit(time, record);
        open = new SummedRange(open.first(), time, open.totals().plus(record));
      }
      return Optional.of(new SummedRange(open.first(), to, open.totals()));
    }

    private void credit(long time, CheckedTotals totals) {
      ends.merge(requireNonNull(ends.ceilingKey(time)), totals, CheckedTotals::plus);
    }
  }
}
