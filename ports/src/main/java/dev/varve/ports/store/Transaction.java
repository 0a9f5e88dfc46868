package dev.varve.ports.store;

/**
 * A write in progress. It reads its own changes, and nobody else does until it commits.
 *
 * <p>A change outside the write's partitions, or in the wrong space, throws {@link
 * IllegalArgumentException}. One past {@link StoreLimits} throws {@link StoreException.TooLarge}.
 */
public interface Transaction extends Snapshot {
  /** Sets a state key. */
  void put(Key key, byte[] value);

  /** Removes a state key, if it is there. */
  void delete(Key key);

  /**
   * Removes a range of state keys. On SQL backends the cost grows with the number of keys, so
   * callers bound the range.
   */
  void clear(Range range);

  /**
   * Adds a log key. If it exists, the write fails with {@link StoreException.LogKeyExists}, here or
   * at commit.
   */
  void append(Key key, byte[] value);

  /** Removes a range of log keys. There is no other way to remove one. */
  void expire(Range range);

  /**
   * A view for changing <em>shared keys</em>: keys of the system partition that a write changes
   * without naming that partition, if the store {@linkplain Store#hasSharedKeys allows it}. Two
   * writes do not conflict over shared keys, so the caller must order the writers of a state key by
   * another partition. A log key may be appended again, with the same value. The view removes no
   * ranges.
   */
  default Transaction shared() {
    return this;
  }
}
