package dev.varve.internal;

import dev.varve.ledger.internal.FormatVersion;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantReader;

/** Checks that the store's format version keeps older releases away from a partition's data. */
final class FormatVersionCheck implements IntegrityCheck {
  private final TenantReader system;

  FormatVersionCheck(TenantReader system) {
    this.system = system;
  }

  @Override
  public void run(LedgerAccess tenant, CheckReporter report) {
    // A version only rises, so the one that must be at least as high is read second.
    int needed = LedgerHeads.format(tenant.reader().get(Keyspace.HEAD));
    if (!system.read(view -> FormatVersion.isStoreAtLeast(view, needed))) {
      report.problem("It holds data of format " + needed + ", but the store has an older version.");
    }
  }
}
