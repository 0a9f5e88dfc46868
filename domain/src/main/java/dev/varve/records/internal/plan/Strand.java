package dev.varve.records.internal.plan;

import dev.varve.encoding.internal.Bytes;
import dev.varve.error.internal.Limits;
import dev.varve.ports.store.StoreLimits;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A contiguous range of an index or of the primary key: the entries with fixed values in the
 * leading columns and an interval in the next, as in {@code kind = 3 and made < 50}.
 */
public final class Strand {
  private final Route route;
  private final List<Bytes> fixed;
  private final Interval range;

  Strand(Route route, List<Bytes> fixed, Interval range) {
    this.route = route;
    this.fixed = fixed;
    this.range = range;
  }

  public Route route() {
    return route;
  }

  List<Bytes> fixed() {
    return fixed;
  }

  Interval range() {
    return range;
  }

  public Span span() {
    Bytes prefix = route.prefix(fixed);
    return new Span(
        route.start().family(),
        storable(prefix.plus(range.from())),
        storable(prefix.plus(range.to())));
  }

  /**
   * Truncates a bound to the store's key limit. No key is that long, so the bound selects the same
   * keys.
   */
  static Bytes storable(Bytes bound) {
    return bound.length() > StoreLimits.KEY_BYTES ? bound.slice(0, StoreLimits.KEY_BYTES) : bound;
  }

  /** Its one possible key, if it can be fetched instead of scanned. */
  public @Nullable Slot onlyKey() {
    Bytes key = route.prefix(fixed);
    return route.singlesOut(fixed) && key.length() < Limits.KEY_BYTES
        ? new Slot(route.start().family(), key)
        : null;
  }

  /**
   * Estimates the fraction of the table's rows in this range. There are no statistics, so plans are
   * the same everywhere.
   */
  double share() {
    return route.singlesOut(fixed)
        ? 1e-9
        : Math.pow(0.01, Math.min(fixed.size(), 4)) * Math.pow(0.3, range.closedEnds());
  }

  /** In words, such as {@code index by_kind on kind =, created_at range}. */
  String describe(IntFunction<String> nameAt) {
    List<String> uses = new ArrayList<>();
    route.own().stream()
        .limit(fixed.size())
        .forEach(position -> uses.add(nameAt.apply(position) + " ="));
    if (!range.equals(Interval.ALL)) {
      uses.add(nameAt.apply(route.own().get(fixed.size())) + " range");
    }
    String name = route.isPrimary() ? "primary key" : "index " + route.index();
    return uses.isEmpty() ? "scan of " + name : name + " (" + String.join(", ", uses) + ")";
  }
}
