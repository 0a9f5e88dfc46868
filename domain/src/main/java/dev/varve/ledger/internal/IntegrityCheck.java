package dev.varve.ledger.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.Verification;

/**
 * Checks one kind of a tenant's data, such as its ledger or its rows, for damage. A check runs
 * concurrently with writers, and changes nothing.
 */
public interface IntegrityCheck {
  /** Receives a check's problems and counts. */
  interface CheckReporter {
    /** Reports damage. The text says where, and holds none of a row's values except its key. */
    void problem(String text);

    /** Reports how many items of a kind, such as {@code rows}, were checked. */
    void counted(String kind, long count);

    /**
     * Runs a step, and reports a {@code corrupt} failure as a problem so that the check continues.
     */
    default void attempt(Runnable step) {
      try {
        step.run();
      } catch (VarveException failure) {
        if (failure.code() != ErrorCode.CORRUPT) {
          throw failure;
        }
        problem(String.valueOf(failure.getMessage()));
      }
    }
  }

  /** Verifies the tenant's ledger. */
  IntegrityCheck LEDGER =
      (tenant, report) -> {
        Verification result = StoredLedgerVerifier.run(tenant, null);
        report.counted("ledger_entries", result.verified());
        if (!result.intact()) {
          report.problem("The ledger is broken: " + result.problem() + ".");
        }
      };

  void run(LedgerAccess tenant, CheckReporter report);
}
