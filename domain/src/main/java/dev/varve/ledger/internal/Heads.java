package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.error.VarveException;
import dev.varve.tenancy.internal.Tally;
import org.jspecify.annotations.Nullable;

/** Reads what tenants hold. It is kept beside the end of their chains, which every write saves. */
public final class Heads {
  private Heads() {}

  /**
   * The usage in a stored {@link Keyspace#HEAD}. A damaged one gives none, so that it does not hide
   * the other tenants of a list, or lock its own out of verifying.
   */
  public static Tally usage(@Nullable Bytes stored) {
    try {
      return stored == null ? Tally.ZERO : Head.decode(stored).usage();
    } catch (VarveException damaged) {
      return Tally.ZERO;
    }
  }

  /** How many entries the ledger of a stored head has; 0 if there is none. */
  public static long size(@Nullable Bytes stored) {
    return stored == null ? 0 : Head.decode(stored).size();
  }

  /** The stored head, marked as that of one import or copy, or with 0 as that of none. */
  public static Bytes withCopyId(Bytes stored, long copyId) {
    return Bytes.wrap(Head.decode(stored).withCopyId(copyId).encode());
  }

  /** Whether two stored heads are of the same ledger, and the first has come at least as far. */
  public static boolean continues(Bytes later, Bytes earlier) {
    return Head.decode(later).id().equals(Head.decode(earlier).id())
        && size(later) >= size(earlier);
  }
}
