package dev.varve.commit.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.StoredLedgerEntry;
import dev.varve.ledger.internal.StoredMerkleTree;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;

/**
 * Identifies one run of a request by its first ledger entry. The entry holds a random id and the
 * run's number, and commits atomically with the run's writes, so finding it later proves that the
 * run was committed.
 *
 * @param head the ledger's head just after the entry
 */
record CommitId(Partition partition, LedgerHead head, StoredLedgerEntry entry)
    implements CommitWitness {
  @Override
  public Evidence evidenceIn(Snapshot snapshot) {
    TenantView view = new TenantView(partition, snapshot);
    long seq = head.size();
    Bytes found = view.get(Keyspace.ledger(seq));
    if (found != null && found.equals(Bytes.wrap(entry.encode()))) {
      return Evidence.COMMITTED;
    }
    Bytes stored = view.get(Keyspace.HEAD);
    LedgerHead now = stored == null ? null : LedgerHead.decode(stored);
    if (now == null || !now.isSameCopyAs(head)) {
      // A tenant's first entry is made with one for the admin ledger, which decides.
      return seq == 1 && partition.equals(Partition.SYSTEM)
          ? Evidence.NOT_COMMITTED
          : Evidence.NONE;
    }
    boolean sameHash =
        seq <= now.expired() && new StoredMerkleTree(view, now).leaf(seq).equals(entry.leaf());
    return sameHash ? Evidence.SAME_HASH : Evidence.NOT_COMMITTED;
  }
}
