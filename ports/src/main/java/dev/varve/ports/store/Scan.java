package dev.varve.ports.store;

/**
 * A request for the first entries of a range, or in reverse for its last. The result ends with the
 * entry that reaches either limit, so it is empty only if the range is.
 */
public record Scan(Range range, boolean reverse, int maxEntries, int maxBytes) {
  public Scan {
    if (maxEntries < 1 || maxBytes < 1) {
      throw new IllegalArgumentException("A scan's limits are at least 1");
    }
  }

  /** An empty result, to add entries to until it is full or the range ends. */
  public Batch newBatch() {
    return new Batch(this);
  }
}
