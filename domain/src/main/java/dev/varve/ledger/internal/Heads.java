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

  /** How many entries the ledger of a stored head has; 0 if there is none. */
  public static long size(@Nullable Bytes stored) {
    return stored == null ? 0 : Head.decode(stored).size();
  }

  /** Whether two stored heads are of the same ledger, and the first has come at least as far. */
  public static boolean continues(Bytes later, Bytes earlier) {
    return Head.decode(later).id().equals(Head.decode(earlier).id())
        && size(later) >= size(earlier);
  }
}
