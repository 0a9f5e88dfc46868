package dev.varve.records.internal.plan;

import dev.varve.encoding.spi.Bytes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of one column's values, as intervals. Row tests and index ranges both come from this set,
 * so they cannot disagree.
 *
 * @param intervals sorted, and neither overlapping nor adjacent
 */
record ValueSet(List<ValueInterval> intervals) {
  static final ValueSet NONE = new ValueSet(List.of());

  static ValueSet of(ValueInterval... intervals) {
    return union(Stream.of(intervals));
  }

  static ValueSet union(Stream<ValueInterval> intervals) {
    List<ValueInterval> joined = new ArrayList<>();
    for (ValueInterval next :
        intervals
            .filter(each -> !each.isEmpty())
            .sorted(Comparator.comparing(ValueInterval::from))
            .toList()) {
      int last = joined.size() - 1;
      if (last >= 0 && next.from().compareTo(joined.get(last).to()) <= 0) {
        joined.set(
            last,
            new ValueInterval(
                joined.get(last).from(), Bytes.max(joined.get(last).to(), next.to())));
      } else {
        joined.add(next);
      }
    }
    return new ValueSet(joined);
  }

  static ValueSet intersection(List<ValueSet> sets) {
    return sets.size() == 1
        ? sets.get(0)
        : union(sets.stream().flatMap(set -> set.complement().intervals.stream())).complement();
  }

  /** The values, null among them, that are not in this set. */
  ValueSet complement() {
    List<ValueInterval> gaps = new ArrayList<>();
    Bytes from = ValueInterval.NULL.from();
    for (ValueInterval interval : intervals) {
      gaps.add(new ValueInterval(from, interval.from()));
      from = interval.to();
    }
    gaps.add(new ValueInterval(from, ValueInterval.ALL.to()));
    return union(gaps.stream());
  }

  boolean contains(Bytes value) {
    return intervalWith(value) != null;
  }

  boolean containsAll(ValueInterval values) {
    ValueInterval around = intervalWith(Bytes.max(values.from(), ValueInterval.NULL.from()));
    return around != null && values.to().compareTo(around.to()) <= 0;
  }

  private @Nullable ValueInterval intervalWith(Bytes value) {
    int low = 0;
    int high = intervals.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (intervals.get(middle).to().compareTo(value) <= 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < intervals.size() && intervals.get(low).from().compareTo(value) <= 0
        ? intervals.get(low)
        : null;
  }

  boolean isPoints() {
    return intervals.stream().allMatch(ValueInterval::isPoint);
  }

  /** From its least value to its greatest. */
  ValueInterval hull() {
    return new ValueInterval(intervals.get(0).from(), intervals.get(intervals.size() - 1).to());
  }
}
