package dev.varve.commit.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerUpdate;
import dev.varve.ports.Time;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantReader;
import java.util.function.Function;

/**
 * The system partition as a reader of the admin ledger needs it: each read first appends the queued
 * entries, so it sees every change that has been acknowledged.
 */
public record AdminLedgerAccess(TenantHandle system) implements LedgerAccess {
  /** Whether any entry waits to be appended. */
  public boolean hasQueuedEntries() {
    return !system.read(view -> view.isEmpty(Keyspace.Family.ADMIN_QUEUE.all()));
  }

  /** Appends the queued entries. A store that takes no writes, as after a move, keeps them. */
  public void appendQueuedEntries() {
    try {
      for (boolean more = hasQueuedEntries(); more; ) {
        more = system.commit(CommitContext.APPEND_QUEUED);
      }
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.UNAVAILABLE) {
        throw failure;
      }
    }
  }

  @Override
  public TenantReader reader() {
    appendQueuedEntries();
    return system.reader();
  }

  @Override
  public String name() {
    return system.name();
  }

  @Override
  public Time time() {
    return system.time();
  }

  @Override
  public <T> T updateLedger(Function<LedgerUpdate, T> work) {
    return system.updateLedger(work);
  }

  @Override
  public <T> T inSeveralCommits(String what, Function<LedgerAccess, T> work) {
    return system.inSeveralCommits(what, work);
  }
}
