package dev.varve.ledger.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import java.util.stream.IntStream;

/**
 * The versions of the stored format. A store starts as version 1, which the first release also
 * reads, and becomes version 2 in the commit that first stores something that release would
 * misread.
 *
 * <p>The version is stored twice. {@link Keyspace#FORMAT} stops an older Varve from opening the
 * store. The {@link LedgerHead}s of the system and of each tenant that holds newer data stop one
 * that is already running: it cannot decode them, and every write and backup starts by doing so.
 */
public final class FormatVersion {
  public static final int FIRST = 1;
  public static final int NEWEST = 2;

  private FormatVersion() {}

  /**
   * The value of {@link Keyspace#FORMAT}: plain digits, so that any release can read any other's.
   */
  public static Bytes encode(int version) {
    return Bytes.wrap(Integer.toString(version).getBytes(UTF_8));
  }

  /** Whether the store is marked with this version, or a newer one that this Varve reads. */
  public static boolean isStoreAtLeast(TenantView system, int version) {
    Bytes stored = system.get(Keyspace.FORMAT);
    return IntStream.rangeClosed(version, NEWEST).anyMatch(each -> encode(each).equals(stored));
  }

  /** Marks the store with this version, unless it has it already. */
  public static void raiseStore(WritableTenantView system, int version) {
    if (isStoreAtLeast(system, version)) {
      return;
    }
    Bytes stored = system.get(Keyspace.HEAD);
    if (stored == null || !isStoreAtLeast(system, FIRST)) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "upgrade the store's format",
          "an import or a copy into it has not finished",
          "Let that end, or run it again");
    }
    LedgerHead head = LedgerHead.decode(stored);
    head.fenceState().requireOpen(Partition.SYSTEM);
    system.put(Keyspace.HEAD, head.withFormat(version).encode());
    system.put(Keyspace.FORMAT, encode(version).array());
  }

  /** Says why data of a version that this Varve does not know cannot be read. */
  public static String unknown(long version) {
    return "it has format version " + version + ", and this Varve reads up to version " + NEWEST;
  }
}
