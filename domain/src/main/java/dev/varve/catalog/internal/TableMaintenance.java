package dev.varve.catalog.internal;

import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.TenantChange;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TypedKey;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finishes the work that follows a table change: backfilling existing rows, and deleting the keys
 * of dropped tables and indexes. Each small commit saves its progress, so any number of processes
 * may do the work, and any of them may be killed.
 */
public final class TableMaintenance {
  /**
   * Checks and indexes one batch of a table's existing rows, and completes the change after the
   * last batch.
   */
  public interface Backfill {
    void runBatch(CommitContext commit, TableState table);
  }

  private final TenantHandle tenant;
  private final TableStateReader tables;
  private final Backfill backfill;

  public TableMaintenance(TenantHandle tenant, TableStateReader tables, Backfill backfill) {
    this.tenant = tenant;
    this.tables = tables;
    this.backfill = backfill;
  }

  /** Finishes all of the tenant's backfills, then deletes its dropped keys. */
  public void finishAll() {
    for (TypedKey typedKey = anyBackfill(); typedKey != null; typedKey = anyBackfill()) {
      finishBackfill(Keyspace.nameIn(typedKey));
    }
    sweep();
  }

  private @Nullable TypedKey anyBackfill() {
    List<ScanPage.Item> found =
        tenant.read(view -> view.scan(Keyspace.Family.BACKFILL.all(), false, 1, 1)).items();
    return found.isEmpty() ? null : found.get(0).typedKey();
  }

  /** Deletes the tenant's dropped keys, if it has any or has just finished a backfill. */
  void sweepIfDue(boolean afterBackfill) {
    if (afterBackfill || !tenant.read(view -> view.isEmpty(Keyspace.Family.GARBAGE.all()))) {
      sweep();
    }
  }

  /** Returns when the table has no backfill in progress. */
  void finishBackfill(String table) {
    repeat(
        commit -> {
          TableState state = tables.find(commit.keys(), table);
          if (state.isBackfilling()) {
            backfill.runBatch(commit, state);
          }
          return tables.find(commit.keys(), table).isBackfilling();
        });
  }

  /**
   * Deletes the tenant's dropped keys. If no work is left, also deletes the tenant's
   * pending-maintenance marker from the system partition.
   */
  public void sweep() {
    repeat(
        commit -> {
          boolean more =
              DroppedKeySweeper.sweepBatch(commit.keys())
                  && !commit.keys().isEmpty(Keyspace.Family.GARBAGE.all());
          if (!more && commit.keys().isEmpty(Keyspace.Family.BACKFILL.all())) {
            commit.shared().delete(Keyspace.maintenanceMarker(commit.tenant()));
          }
          return more;
        });
  }

  /**
   * Commits batches until one returns false. Pauses after each for as long as it took, which leaves
   * at least half the store's time to other callers.
   */
  private void repeat(Function<CommitContext, Boolean> batch) {
    while (true) {
      long started = tenant.time().nanos();
      if (!tenant.commit(
          TenantChange.withScope(TenantChange.PartitionScope.TENANT_AND_SHARED, batch))) {
        return;
      }
      tenant.time().pause(Duration.ofNanos(tenant.time().nanos() - started));
      if (Thread.currentThread().isInterrupted()) {
        throw Errors.cannot(
            ErrorCode.DEADLINE_EXCEEDED,
            "wait for the change to end",
            "the wait was interrupted",
            "A running service will finish it; so will declaring the same schema again");
      }
    }
  }
}
