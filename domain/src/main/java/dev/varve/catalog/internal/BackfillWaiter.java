package dev.varve.catalog.internal;

import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.storage.internal.TenantView;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Finishes a table's backfill for a caller who waits for it, and reports a rollback as an error.
 */
record BackfillWaiter(TenantHandle tenant, TableStateReader tables, TableMaintenance maintenance) {
  /**
   * Runs a change. If a backfill in progress blocks the change, finishes the backfill and retries.
   */
  <T> T retryAfterBackfill(String table, Supplier<T> change) {
    while (true) {
      try {
        return change.get();
      } catch (VarveException refusal) {
        if (refusal.code() != ErrorCode.CONFLICT) {
          throw refusal;
        }
        maintenance.finishBackfill(table);
      }
    }
  }

  /** Finishes a generation's backfill and cleanup, and throws if the change was rolled back. */
  void await(String table, long generation) {
    boolean backfilled = fromAfterCommit(table, () -> finishBackfillIfAny(table));
    Optional<StoredGeneration> next =
        fromAfterCommit(
            table,
            () ->
                tenant.readDurable(view -> following(view, tables.find(view, table), generation)));
    MultiCommitOperation.followUp(() -> maintenance.sweepIfDue(backfilled));
    next.filter(StoredGeneration::isAutomaticRollback)
        .ifPresent(
            rollback -> {
              throw Errors.cannot(
                      ErrorCode.INCOMPATIBLE_SCHEMA,
                      "change table " + table,
                      rollback.by().note()
                          + ", so generation "
                          + rollback.number()
                          + " took the change back",
                      "Correct the rows and declare the schema again")
                  .with("table", table)
                  .with("taken_back_by", rollback.number());
            });
  }

  private boolean finishBackfillIfAny(String table) {
    boolean backfilling = tenant.read(view -> tables.find(view, table)).isBackfilling();
    if (backfilling) {
      maintenance.finishBackfill(table);
    }
    return backfilling;
  }

  /**
   * Runs a step after the change has committed, so a failure is reported as partly applied, not as
   * a refusal.
   */
  private static <T> T fromAfterCommit(String table, Supplier<T> step) {
    try {
      return step.get();
    } catch (VarveException failure) {
      throw Errors.partlyApplied("changing table " + table, failure);
    }
  }

  static void afterCommit(String table, Runnable step) {
    fromAfterCommit(
        table,
        () -> {
          step.run();
          return true;
        });
  }

  private static Optional<StoredGeneration> following(
      TenantView view, TableState state, long generation) {
    boolean kept = generation < state.generation() && generation + 1 >= state.firstKept();
    return kept
        ? Optional.of(StoredGeneration.read(view, state, generation + 1))
        : Optional.empty();
  }
}
