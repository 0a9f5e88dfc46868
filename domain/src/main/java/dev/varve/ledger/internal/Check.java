package dev.varve.ledger.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.Verification;

/** One subject's part in checking a store. It runs beside writers, and changes nothing. */
public interface Check {
  /** Takes what a check finds. */
  interface Report {
    /** Something is wrong. The text names the place, and holds no row's values but its key. */
    void problem(String text);

    /** So many things of a kind, such as {@code rows}, were looked at. */
    void counted(String kind, long count);

    /** Runs a step whose finding damage must not end the check. */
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

  /** The ledger's own. */
  Check LEDGER =
      (tenant, report) -> {
        Verification result = StoredCheck.run(tenant, null);
        report.counted("ledger_entries", result.verified());
        if (!result.intact()) {
          report.problem("The ledger is broken: " + result.problem() + ".");
        }
      };

  void run(TenantHandle tenant, Report report);
}
