package dev.varve.records.internal.plan;

import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.store.StoreLimits;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A contiguous range of an index or of the primary key: the entries with fixed values in the
 * leading columns and an interval in the next, as in {@code kind = 3 and made < 50}.
 */
public final class IndexRange {
  private final AccessPath path;
  private final List<Bytes> fixed;
  private final ValueInterval range;

  IndexRange(AccessPath path, List<Bytes> fixed, ValueInterval range) {
    this.path = path;
    this.fixed = fixed;
    this.range = range;
  }

  /** One range for the whole of each of the table's indexes, the primary key first. */
  public static List<IndexRange> wholeIndexes(TableState table) {
    return AccessPath.of(table).stream()
        .map(path -> new IndexRange(path, List.of(), ValueInterval.ALL))
        .toList();
  }

  public AccessPath path() {
    return path;
  }

  List<Bytes> fixed() {
    return fixed;
  }

  ValueInterval range() {
    return range;
  }

  public KeySpan span() {
    Bytes prefix = path.prefix(fixed);
    return new KeySpan(
        path.start().family(),
        storable(prefix.plus(range.from())),
        storable(prefix.plus(range.to())));
  }

  /** Whether its entries are in the order of this column, which is the first that is not fixed. */
  public boolean isSortedBy(int position) {
    return !path.identifiesOneRow(fixed)
        && fixed.size() < path.columns().size()
        && path.columns().get(fixed.size()) == position;
  }

  /** The part of its span where the first column that is not fixed has a value. */
  public KeySpan spanWithoutNulls() {
    Bytes from = Bytes.max(range.from(), ValueInterval.NOT_NULL.from());
    return new IndexRange(path, fixed, new ValueInterval(from, range.to())).span();
  }

  /** Whether every row in the range is certain to match, so that none needs a test. */
  public boolean implies(RowPredicate predicate) {
    if (predicate instanceof RowPredicate.Within within) {
      int column = path.ownColumns().indexOf(within.position());
      return (column >= 0 && column < fixed.size())
          ? within.values().contains(fixed.get(column))
          : within.values().containsAll(column == fixed.size() ? range : ValueInterval.ALL);
    }
    return predicate instanceof RowPredicate.All all
        ? all.parts().stream().allMatch(this::implies)
        : ((RowPredicate.Any) predicate).parts().stream().anyMatch(this::implies);
  }

  /**
   * Truncates a bound to the store's key limit. No key is that long, so the bound selects the same
   * keys.
   */
  static Bytes storable(Bytes bound) {
    return bound.length() > StoreLimits.KEY_BYTES ? bound.slice(0, StoreLimits.KEY_BYTES) : bound;
  }

  /** Its one possible key, if it can be fetched instead of scanned. */
  public @Nullable TypedKey onlyKey() {
    Bytes key = path.prefix(fixed);
    return path.identifiesOneRow(fixed) && key.length() < VarveLimits.KEY_BYTES
        ? new TypedKey(path.start().family(), key)
        : null;
  }

  /**
   * Estimates the fraction of the table's rows in this range. There are no statistics, so plans are
   * the same everywhere.
   */
  double selectivity() {
    return path.identifiesOneRow(fixed)
        ? 1e-9
        : Math.pow(0.01, Math.min(fixed.size(), 4)) * Math.pow(0.3, range.closedEnds());
  }

  /** In words, such as {@code index by_kind on kind =, created_at range}. */
  String describe(IntFunction<String> nameAt) {
    List<String> uses = new ArrayList<>();
    path.ownColumns().stream()
        .limit(fixed.size())
        .forEach(position -> uses.add(nameAt.apply(position) + " ="));
    if (!range.equals(ValueInterval.ALL)) {
      uses.add(nameAt.apply(path.ownColumns().get(fixed.size())) + " range");
    }
    String name = path.isPrimary() ? "primary key" : "index " + path.index();
    return uses.isEmpty() ? "scan of " + name : name + " (" + String.join(", ", uses) + ")";
  }
}
