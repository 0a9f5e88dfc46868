package dev.varve.ledger.internal;

import dev.varve.ports.Time;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.internal.TenantView;
import java.util.function.Function;

/** How the ledger's code reads one partition and commits to it. The write path implements it. */
public interface LedgerAccess {
  /** The tenant's name; empty for the system partition, which holds the admin ledger. */
  String name();

  Time time();

  TenantReader reader();

  /** See {@link TenantReader#read}. */
  default <T> T read(Function<TenantView, T> work) {
    return reader().read(work);
  }

  /** See {@link TenantReader#readDurable}. */
  default <T> T readDurable(Function<TenantView, T> work) {
    return reader().readDurable(work);
  }

  /** Commits the work exactly once. The work may run more than once before that. */
  <T> T updateLedger(Function<LedgerUpdate, T> work);

  /**
   * Runs work that takes several commits. A failure after its first write is {@code
   * outcome_unknown}.
   *
   * @param what completes "Cannot finish", as "expiring the ledger" does
   */
  <T> T inSeveralCommits(String what, Function<LedgerAccess, T> work);
}
