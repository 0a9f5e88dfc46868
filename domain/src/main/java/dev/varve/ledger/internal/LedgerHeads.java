package dev.varve.ledger.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.UsageCounts;
import org.jspecify.annotations.Nullable;

/** Reads and updates fields of an encoded {@link LedgerHead}, for code outside this package. */
public final class LedgerHeads {
  private LedgerHeads() {}

  /**
   * The usage in a stored {@link Keyspace#HEAD}. A damaged head gives zero usage, so that it
   * neither fails a listing of all tenants nor stops its own tenant from being verified.
   */
  public static UsageCounts usage(@Nullable Bytes stored) {
    try {
      return stored == null ? UsageCounts.ZERO : LedgerHead.decode(stored).usage();
    } catch (VarveException damaged) {
      return UsageCounts.ZERO;
    }
  }

  /** How many entries the ledger of a stored head has; 0 if there is none. */
  public static long size(@Nullable Bytes stored) {
    return stored == null ? 0 : LedgerHead.decode(stored).size();
  }

  /** The {@link FormatVersion} of a stored head; the first if there is none. */
  public static int format(@Nullable Bytes stored) {
    return stored == null ? FormatVersion.FIRST : LedgerHead.decode(stored).format();
  }

  /** The stored head with the id of the import or copy that loaded it; 0 clears the id. */
  public static Bytes withCopyId(Bytes stored, long copyId) {
    return Bytes.wrap(LedgerHead.decode(stored).withCopyId(copyId).encode());
  }

  /**
   * Whether two stored heads belong to the same ledger, and {@code later} has at least as many
   * entries.
   */
  public static boolean continues(Bytes later, Bytes earlier) {
    return LedgerHead.decode(later).id().equals(LedgerHead.decode(earlier).id())
        && size(later) >= size(earlier);
  }
}
