package dev.varve.telemetry.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.varve.telemetry.internal.rules.Metric;
import dev.varve.telemetry.internal.rules.Needs;
import dev.varve.telemetry.internal.rules.Past;
import dev.varve.telemetry.internal.rules.Tally;
import dev.varve.telemetry.internal.totals.TimeTree;
import java.io.Reader;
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
final class SubjectPast {
  private static final int RUN_RECORDS = 128;

  /** All the readings so far whose times are from {@code first} to {@code last}. */
  private record Run(long first, long last, Evidence evidence) {}

  private final String subject;
  private final Needs needs;
  private final NavigableMap<Long, Run> runs = new TreeMap<>();

  /**
   * No reading so far is at or before this time, which saves a search when the newest come first.
   */
  private long emptyThrough = Long.MIN_VALUE;

  SubjectPast(String subject, Needs needs) {
    this.subject = subject;
    this.needs = needs;
  }

  /** Loads the earlier readings needed by a batch whose readings have these times. */
  Walk walk(NavigableSet<Long> times, Earlier earlier) {
    Walk walk = new Walk();
    if (needs.window() > 0) {
      walk.sumWindows(times, earlier.new Reader(subject, needs.summed(), false));
    }
    if (needs.previous()) {
      walk.findPrevious(times, earlier.new Reader(subject, null, true));
    }
    return walk;
  }

  /** Evicts the cached sums that cover any of these times. */
  private void forget(long from, long to) {
    Map.Entry<Long, Run> straddling = runs.lowerEntry(from);
    if (straddling != null && straddling.getValue().last() >= from) {
      runs.remove(straddling.getKey());
    }
    runs.subMap(from, true, to, true).clear();
  }

  /** The subject's state within one batch of verdicts. */
  final class Walk {
    /**
     * At each end of a window, the running totals of the earlier readings that any window holds.
     */
    private final NavigableMap<Long, Evidence> ends = new TreeMap<>();

    private final NavigableMap<Long, Evidence> previous = new TreeMap<>();
    private final TimeTree own = new TimeTree();

    /** Adds the batch's next reading, and returns what its verdict rests on. */
    Grounds admit(long time, @Nullable Object measurement) {
      forget(time, time);
      emptyThrough = Math.min(emptyThrough, time - 1);
      Evidence window = Evidence.NONE;
      long earliest = time;
      if (needs.window() > 0) {
        Tally fromStretch =
            own.admit(time, Metric.tally(needs.summed(), measurement), needs).window();
        window =
            new Evidence(fromStretch, 0, 0)
                .plus(requireNonNull(ends.get(time)))
                .minus(requireNonNull(ends.get(time - needs.window())));
        earliest = time - needs.window() + 1;
      }
      Evidence all = window;
      OptionalLong age = OptionalLong.empty();
      if (needs.previous()) {
        Map.Entry<Long, Evidence> latest = previous.floorEntry(time);
        if (latest != null) {
          age = OptionalLong.of(time - latest.getKey());
          all = all.plus(latest.getValue());
        }
        earliest = latest == null ? Long.MIN_VALUE : Math.min(earliest, latest.getKey());
        previous.put(time, Evidence.NONE);
      }
      return new Grounds(
          new Past(window.tally(), age), earliest, all.altered() > 0, all.unproven() > 0);
    }

    private void findPrevious(NavigableSet<Long> times, Earlier.Reader reader) {
      for (long time : times.tailSet(emptyThrough, false).descendingSet()) {
        OptionalLong found = reader.seek(Long.MIN_VALUE, time);
        if (found.isEmpty()) {
          emptyThrough = time;
          return;
        }
        previous.computeIfAbsent(found.getAsLong(), key -> reader.current());
      }
    }

    private void sumWindows(NavigableSet<Long> times, Earlier.Reader reader) {
      for (long time : times) {
        ends.put(time, Evidence.NONE);
        ends.put(time - needs.window(), Evidence.NONE);
      }
      runs.headMap(ends.firstKey()).clear();
      // Windows that overlap are read as one.
      long from = ends.firstKey() + 1;
      long to = times.first();
      for (long time : times) {
        if (time - needs.window() > to) {
          sum(from, to, reader);
          from = time - needs.window() + 1;
        }
        to = time;
      }
      sum(from, to, reader);
      Evidence running = Evidence.NONE;
      for (Map.Entry<Long, Evidence> end : ends.entrySet()) {
        running = running.plus(end.getValue());
        end.setValue(running);
      }
    }

    private void sum(long from, long to, Earlier.Reader reader) {
      long next = from;
      for (Run run : List.copyOf(runs.subMap(from, true, to, true).values())) {
        if (requireNonNull(ends.ceilingKey(run.first())) >= run.last()) {
          // Caches even a short remainder, or the gap would be read again for each batch.
          read(next, run.first() - 1, reader).ifPresent(rest -> runs.put(rest.first(), rest));
          credit(run.last(), run.evidence());
          next = run.last() + 1;
        }
      }
      read(next, to, reader);
    }

    /**
     * Counts the readings between these times, caches their sums, and returns what is left over.
     */
    private Optional<Run> read(long from, long to, Earlier.Reader reader) {
      if (from > to) {
        return Optional.empty();
      }
      forget(from, to);
      Run open = new Run(from, from, Evidence.NONE);
      for (OptionalLong found = reader.seek(from, to);
          found.isPresent();
          found = reader.seek(from, to)) {
        long time = found.getAsLong();
        if (open.evidence().tally().records() >= RUN_RECORDS && time > open.last()) {
          runs.put(open.first(), open);
          open = new Run(open.last() + 1, time, Evidence.NONE);
        }
        Evidence record = reader.current();
        reader.skip();
        credit(time, record);
        open = new Run(open.first(), time, open.evidence().plus(record));
      }
      return Optional.of(new Run(open.first(), to, open.evidence()));
    }

    private void credit(long time, Evidence evidence) {
      ends.merge(requireNonNull(ends.ceilingKey(time)), evidence, Evidence::plus);
    }
  }
}
