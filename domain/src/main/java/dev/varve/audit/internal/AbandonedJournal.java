package dev.varve.audit.internal;

import dev.varve.commit.internal.CommitContext;
import dev.varve.ledger.internal.FenceState;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;

/** Deletes the copies of commits that an export collected before it was killed. They hold rows. */
final class AbandonedJournal {
  private AbandonedJournal() {}

  /** Deletes a batch, and tells whether there was one. A running export keeps its journal. */
  static boolean deleteSome(CommitContext commit) {
    FenceState fence = commit.head().fenceState();
    if (fence.exportId() != 0) {
      if (!commit.now().isAfter(fence.leaseEnd())) {
        return false;
      }
      commit.head(commit.head().withFenceState(fence.withoutJournal()));
    }
    KeySpan journal = Keyspace.Family.JOURNAL.all();
    ScanPage batch = commit.keys().scan(journal, false, PageSize.MAX, PageSize.BYTES);
    if (!batch.items().isEmpty()) {
      commit.keys().expire(journal.through(batch.lastKey()));
    }
    return !batch.items().isEmpty();
  }
}
