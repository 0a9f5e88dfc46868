package dev.varve.rollout.internal;

import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;

/** Removes the parked events of a row that is being erased. */
public final class ParkedRowEvents {
  private static final int BATCH_EVENTS = 200;

  /** How many events were removed, and whether the row may have more. */
  public record RemovedEvents(int count, boolean more) {}

  private ParkedRowEvents() {}

  /** Removes a batch of the events that are, or may be, for the row whose key has these bytes. */
  public static RemovedEvents removeSome(
      LedgerAccess tenant, TableStateReader tables, CommitContext commit, String table, Bytes key) {
    TenantEventTarget target = TenantEventTarget.during(tenant, tables, commit);
    ParkedEventQueue queue = new ParkedEventQueue(target, table);
    if (!queue.reindex()) {
      return new RemovedEvents(0, true);
    }
    KeySpan ofRow = Keyspace.waiting(table, Hash.of(key.array())).prefixSpan();
    ScanPage waiting = target.scan(ofRow, BATCH_EVENTS);
    int removed = 0;
    for (long bytes = 0; removed < waiting.items().size() && bytes < PageSize.BYTES; removed++) {
      ParkedEvent event = queue.pointedToBy(waiting.items().get(removed));
      queue.remove(event);
      bytes += event.encode().length;
    }
    if (removed > 0) {
      queue.replayedFor("");
    }
    return new RemovedEvents(removed, waiting.more() || removed < waiting.items().size());
  }
}
