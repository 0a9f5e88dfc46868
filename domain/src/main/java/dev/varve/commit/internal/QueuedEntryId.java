package dev.varve.commit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.StoredLedgerEntry;
import dev.varve.paging.spi.PageSize;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;

/**
 * Identifies one run of a request by the entry that it queued for the admin ledger. That entry
 * outlives the tenant.
 *
 * @param before the admin ledger's head as the run saw it
 */
record QueuedEntryId(QueuedAdminEntry entry, LedgerHead before) implements CommitWitness {
  /** A longer search could take more time than a transaction has. */
  private static final int SEARCHED = 2 * AdminQueue.BATCH;

  @Override
  public Evidence evidenceIn(Snapshot snapshot) {
    TenantView system = new TenantView(Partition.SYSTEM, snapshot);
    if (Bytes.wrap(entry.encode()).equals(system.get(entry.key()))) {
      return Evidence.COMMITTED;
    }
    Bytes stored = system.get(Keyspace.HEAD);
    if (stored == null || !LedgerHead.decode(stored).isSameCopyAs(before)) {
      return Evidence.NONE;
    }
    KeySpan since = Keyspace.Family.LEDGER.all().after(Keyspace.ledger(before.size()).key());
    ScanPage appended = system.scan(since, false, SEARCHED, PageSize.BYTES);
    Bytes id = Bytes.wrap(entry.id().toString().getBytes(UTF_8));
    for (ScanPage.Item item : appended.items()) {
      StoredLedgerEntry found = StoredLedgerEntry.decode(item.value());
      if (found.attempt() == entry.attempt() && found.bytes().startsWith(id)) {
        return Evidence.COMMITTED;
      }
    }
    return appended.more() ? Evidence.NONE : Evidence.NOT_COMMITTED;
  }
}
