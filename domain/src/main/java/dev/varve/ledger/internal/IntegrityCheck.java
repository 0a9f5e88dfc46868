package dev.varve.ledger.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;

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

    /** Reports how many items of a kind could not be compared with the ledger. */
    default void uncovered(String kind, long count) {
      if (count > 0) {
        counted(UNCOVERED + kind, count);
      }
    }

    /** Reports how many items were not compared because a writer changed them during the check. */
    default void changedMeanwhile(long count) {
      uncovered("concurrent_changes", count);
    }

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

  /** The prefix of the counts of what could not be compared with the ledger. */
  String UNCOVERED = "uncovered_";

  void run(LedgerAccess tenant, CheckReporter report);
}
