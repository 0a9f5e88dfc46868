package dev.varve.spi;

import dev.varve.Varve;
import dev.varve.catalog.internal.fleet.StoredFleet;
import dev.varve.commit.internal.AdminLedgerAccess;
import dev.varve.error.VarveException;
import dev.varve.internal.EmbeddedEngine;
import dev.varve.internal.EmbeddedVarve;
import dev.varve.ledger.internal.FenceState;
import dev.varve.ledger.spi.LedgerActor;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/** The work on the whole fleet that a service does in the background, as one worker. */
public final class FleetJobs {
  private final EmbeddedEngine engine;
  private final BooleanSupplier stopped;
  private final long worker;

  /** Works on an embedded store. {@code stopped} is asked before each round of steps. */
  public FleetJobs(Varve varve, BooleanSupplier stopped) {
    engine = ((EmbeddedVarve) varve).engine();
    this.stopped = stopped;
    worker = engine.jobs().newWorker();
  }

  /**
   * Works on the running rollouts in turn, until none has a free range. One failing holds up no
   * other.
   */
  public void advanceRollouts(BiConsumer<String, VarveException> failures) {
    StoredFleet fleet = engine.fleet(LedgerActor.SYSTEM);
    Set<String> failed = new HashSet<>();
    for (boolean worked = true; worked && !stopped.getAsBoolean(); ) {
      worked = false;
      for (String table : fleet.unfinishedTables()) {
        try {
          worked |= !failed.contains(table) && fleet.nextStep(table, worker).worked();
        } catch (VarveException failure) {
          failed.add(table);
          if (!isFenced(failure)) {
            failures.accept(table, failure);
          }
        }
      }
    }
  }

  /** Appends the admin ledger's queued entries, unless another server has been doing that. */
  public void appendAdminEntries() {
    AdminLedgerAccess ledger = engine.adminLedger();
    try {
      if (ledger.hasQueuedEntries() && engine.jobs().claimWhole("admin-ledger", worker)) {
        ledger.appendQueuedEntries();
      }
    } catch (VarveException failure) {
      if (!isFenced(failure)) {
        throw failure;
      }
    }
  }

  /** A store that has moved has no work left to do here. */
  private static boolean isFenced(VarveException failure) {
    return failure.context().containsKey(FenceState.FENCED);
  }
}
