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

  /** Removes a range of state keys. SQL backends pay by the key, so callers bound the range. */
  void clear(Range range);

  /**
   * Adds a log key. If it exists, the write fails with {@link StoreException.LogKeyExists}, here or
   * at commit.
   */
  void append(Key key, byte[] value);

  /** Removes a range of log keys: the only way that one ever leaves. */
  void expire(Range range);
}
