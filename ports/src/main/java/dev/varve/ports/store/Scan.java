package dev.varve.ports.store;

/**
 * A request for the first entries of a range, or in reverse for its last. The result ends with the
 * entry that reaches either limit, so it is empty only if the range is.
 */
public final class Scan {
  private final Range range;
  private final boolean reverse;
  private final int maxEntries;
  private final int maxBytes;

  public Scan(Range range, boolean reverse, int maxEntries, int maxBytes) {
    if (maxEntries < 1 || maxBytes < 1) {
      throw new IllegalArgumentException("A scan's limits are at least 1");
    }
    this.range = range;
    this.reverse = reverse;
    this.maxEntries = maxEntries;
    this.maxBytes = maxBytes;
  }

  public Range range() {
    return range;
  }

  public boolean reverse() {
    return reverse;
  }

  public int maxEntries() {
    return maxEntries;
  }

  public int maxBytes() {
    return maxBytes;
  }

  /** An empty result, to add entries to until it is full or the range ends. */
  public Batch newBatch() {
    return new Batch(this);
  }
}
