package dev.varve.commit.internal;

/**
 * Ends a change that would append to the admin ledger ahead of queued entries, since there are too
 * many to append in its commit. The {@link GroupCommitter} empties the queue and runs it again.
 */
final class AdminQueueTooLong extends RuntimeException {
  private static final long serialVersionUID = 1;

  AdminQueueTooLong() {
    super("The admin ledger's queue must be emptied first", null, false, false);
  }
}
