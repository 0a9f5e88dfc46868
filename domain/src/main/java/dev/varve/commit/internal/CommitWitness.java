package dev.varve.commit.internal;

import dev.varve.ports.store.Snapshot;

/** Something that one run of a request stored, which later shows whether the run was committed. */
sealed interface CommitWitness permits CommitId, QueuedEntryId {
  /** What a snapshot shows about whether the run was committed. */
  enum Evidence {
    COMMITTED,
    NOT_COMMITTED,
    /** The entry has expired, and its hash is in the tree: this run or an equal one committed. */
    SAME_HASH,
    /** The ledger has been deleted, or replaced by an import or a copy. */
    NONE
  }

  Evidence evidenceIn(Snapshot snapshot);
}
