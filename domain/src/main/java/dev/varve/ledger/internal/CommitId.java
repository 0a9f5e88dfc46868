package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Transaction;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;

/**
 * The mark by which a commit is found again: its first ledger entry, which holds a random id and
 * the attempt's number. The entry commits with all the rest, so a commit needs no record of its
 * own.
 */
record CommitId(Partition tenant, long seq, StoredEntry entry) {
  boolean isIn(Snapshot snapshot) {
    Bytes found = new TenantView(tenant, snapshot).get(Keyspace.ledger(seq));
    return found != null && StoredEntry.decode(found).equals(entry);
  }

  /** Changes the commit's partition, so that the commit cannot land after this transaction does. */
  void fence(Transaction transaction) {
    TenantWrite keys = new TenantWrite(tenant, transaction);
    Bytes head = keys.get(Keyspace.HEAD);
    if (head == null) {
      keys.delete(Keyspace.HEAD);
    } else {
      keys.put(Keyspace.HEAD, head.array());
    }
  }
}
