package dev.varve.ports.store;

import java.time.Duration;

/** The limits of every store. They are FoundationDB's, with keys cut to fit PostgreSQL's index. */
public final class StoreLimits {
  /** A stored key, partition included. */
  public static final int KEY_BYTES = 2_000;

  public static final int VALUE_BYTES = 100_000;

  /** One write: its stored keys and values, and the overheads below. */
  public static final int WRITE_BYTES = 10_000_000;

  /** Room for what a backend adds to each change, such as the store's prefix. */
  public static final int CHANGE_OVERHEAD = 96;

  /** Room for what a backend adds for each partition that a write names, such as a lock. */
  public static final int PARTITION_OVERHEAD = 512;

  /** After this long, a read or a write may fail with {@link StoreException.TooOld}. */
  public static final Duration LIFETIME = Duration.ofSeconds(5);

  private StoreLimits() {}
}
