package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.tenancy.internal.Tally;
import org.jspecify.annotations.Nullable;

/** Reads what tenants hold. It is kept beside the end of their chains, which every write saves. */
public final class Heads {
  private Heads() {}

  /** The usage in a stored {@link Keyspace#HEAD}. */
  public static Tally usage(@Nullable Bytes stored) {
    return stored == null ? Tally.ZERO : Head.decode(stored).usage();
  }
}
