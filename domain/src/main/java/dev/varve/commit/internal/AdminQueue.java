package dev.varve.commit.internal;

import dev.varve.error.VarveException;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The admin ledger's entries that wait to be appended, as one store transaction sees them.
 *
 * <p>The admin ledger is one hash chain, so appending to it locks the system partition. A change to
 * one tenant therefore stores its entry under a shared key, in its own commit. The queue is
 * emptied, in order, before the admin ledger is read or gets any other entry.
 */
final class AdminQueue {
  /** How many entries one transaction appends. */
  static final int BATCH = 1_000;

  private long lastPosition = -1;

  /**
   * A position after those of all committed entries. It is the time in microseconds unless another
   * server's clock is ahead, so the search need not pass the keys that were deleted earlier.
   */
  long nextPosition(TenantView system, Instant time) {
    long micros = Math.max(0, ChronoUnit.MICROS.between(Instant.EPOCH, time));
    if (lastPosition < 0) {
      KeySpan later =
          Keyspace.Family.ADMIN_QUEUE.all().after(Keyspace.queuedAdminEntry(micros, "").key());
      lastPosition =
          system.scan(later, true, 1, 1).items().stream()
              .map(item -> item.typedKey().key())
              .filter(key -> key.length() > Long.BYTES)
              .mapToLong(key -> ByteBuffer.wrap(key.array()).getLong(1))
              .reduce(micros, Math::max);
    }
    lastPosition = Math.max(lastPosition + 1, micros);
    return lastPosition;
  }

  /** The oldest entries. A damaged one is left in the queue, where {@code store check} finds it. */
  static List<QueuedAdminEntry> oldest(TenantView system) {
    List<QueuedAdminEntry> entries = new ArrayList<>();
    KeySpan rest = Keyspace.Family.ADMIN_QUEUE.all();
    while (true) {
      ScanPage page = system.scan(rest, false, BATCH - entries.size(), PageSize.BYTES);
      for (ScanPage.Item item : page.items()) {
        decodeIfIntact(item).ifPresent(entries::add);
      }
      if (!page.more() || entries.size() == BATCH) {
        return entries;
      }
      rest = rest.after(page.lastKey());
    }
  }

  private static Optional<QueuedAdminEntry> decodeIfIntact(ScanPage.Item item) {
    try {
      return Optional.of(QueuedAdminEntry.decode(item.value()))
          .filter(entry -> entry.key().equals(item.typedKey()));
    } catch (VarveException damaged) {
      return Optional.empty();
    }
  }
}
