package dev.varve.ledger.internal;

import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Verification;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import java.util.List;

/** Verifies a stored ledger, and holds it to those of the given checkpoints that name it. */
public final class LedgerIntegrityCheck implements IntegrityCheck {
  private final List<Checkpoint> checkpoints;
  private boolean intact;

  /** The caller has checked the checkpoints' signatures. */
  public LedgerIntegrityCheck(List<Checkpoint> checkpoints) {
    this.checkpoints = checkpoints;
  }

  /** Whether the checkpoint names this tenant. The admin ledger has the empty name. */
  public static boolean isOf(Checkpoint checkpoint, String tenant) {
    return checkpoint.origin().startsWith(LedgerHead.originPrefix(tenant));
  }

  /** Whether the check has run and found no fault. */
  public boolean isIntact() {
    return intact;
  }

  @Override
  public void run(LedgerAccess tenant, CheckReporter report) {
    List<Checkpoint> own = checkpoints.stream().filter(each -> isOf(each, tenant.name())).toList();
    Verification result = StoredLedgerVerifier.run(tenant, own.isEmpty() ? null : own.get(0));
    for (int i = 1; i < own.size() && result.intact(); i++) {
      result = StoredLedgerVerifier.run(tenant, own.get(i));
    }
    report.counted("ledger_entries", result.verified());
    intact = result.intact();
    if (!intact) {
      report.problem("The ledger is broken: " + result.problem() + ".");
      return;
    }
    KeySpan expired = Keyspace.ledger(0).through(Keyspace.ledger(result.expired()));
    if (result.expired() > 0 && !tenant.read(view -> view.isEmpty(expired))) {
      report.problem("The store still holds a ledger entry that has expired.");
    }
    if (!checkpoints.isEmpty()) {
      long signed = own.stream().mapToLong(Checkpoint::size).max().orElse(0);
      report.counted("checkpoints", own.size());
      report.uncovered(
          "entries_without_checkpoint",
          Math.min(result.verified(), result.expired() + result.verified() - signed));
    }
  }
}
