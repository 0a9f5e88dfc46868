package dev.varve.ports.store;

import org.jspecify.annotations.Nullable;

/** The result of {@link Snapshot#count}. */
public final class KeyCount {
  private final int keys;
  private final @Nullable Key last;
  private final long bytesRead;

  public KeyCount(int keys, @Nullable Key last, long bytesRead) {
    this.keys = keys;
    this.last = last;
    this.bytesRead = bytesRead;
  }

  public int keys() {
    return keys;
  }

  /** The key at which a limit stopped the count, or null if the whole range was counted. */
  public @Nullable Key last() {
    return last;
  }

  /** The size of the entries that had to be fetched; 0 if the database did the counting. */
  public long bytesRead() {
    return bytesRead;
  }
}
