package dev.varve.records.internal.plan;

import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A plan's index ranges, cut so that none overlaps another of the same index. A row can still be in
 * ranges of different indexes.
 */
public final class DisjointRanges {
  /**
   * Some keys of an index or of the primary key.
   *
   * @param onlyKey its one possible key, if that can be fetched instead of scanned
   */
  public record PathSpan(AccessPath path, KeySpan span, @Nullable TypedKey onlyKey) {}

  private final List<PathSpan> spans = new ArrayList<>();
  private final Map<AccessPath, NavigableMap<Bytes, Bytes>> endsByStart = new LinkedHashMap<>();

  public DisjointRanges(List<IndexRange> ranges) {
    Map<AccessPath, List<PathSpan>> byPath = new LinkedHashMap<>();
    for (IndexRange range : ranges) {
      byPath
          .computeIfAbsent(range.path(), path -> new ArrayList<>())
          .add(new PathSpan(range.path(), range.span(), range.onlyKey()));
    }
    byPath.forEach(this::add);
  }

  private void add(AccessPath path, List<PathSpan> overlapping) {
    overlapping.sort(Comparator.comparing(each -> each.span.from()));
    NavigableMap<Bytes, Bytes> ends = new TreeMap<>();
    Bytes covered = Bytes.EMPTY;
    for (PathSpan each : overlapping) {
      KeySpan rest =
          new KeySpan(each.span.family(), Bytes.max(each.span.from(), covered), each.span.to());
      if (!rest.isEmpty()) {
        spans.add(rest.equals(each.span) ? each : new PathSpan(path, rest, null));
        ends.put(rest.from(), rest.to());
        covered = rest.to();
      }
    }
    endsByStart.put(path, ends);
  }

  /** The spans, with those of one index together. */
  public List<PathSpan> spans() {
    return spans;
  }

  /** The indexes that the spans are on, in their order. */
  public Set<AccessPath> paths() {
    return endsByStart.keySet();
  }

  /** Whether the row with these values is also in a span of an index that comes before this one. */
  public boolean isMetBefore(AccessPath path, IntFunction<@Nullable Object> row) {
    for (Map.Entry<AccessPath, NavigableMap<Bytes, Bytes>> earlier : endsByStart.entrySet()) {
      AccessPath other = earlier.getKey();
      if (other.equals(path)) {
        break;
      }
      Bytes key =
          other.prefix(
              other.columns().stream()
                  .map(position -> Bytes.wrap(OrderedValues.of(row.apply(position))))
                  .toList());
      Map.Entry<Bytes, Bytes> span = earlier.getValue().floorEntry(key);
      if (span != null && key.compareTo(span.getValue()) < 0) {
        return true;
      }
    }
    return false;
  }
}
