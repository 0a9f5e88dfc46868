package dev.varve.internal;

import dev.varve.Varve;
import dev.varve.backup.internal.PartitionClaim;
import dev.varve.catalog.Fleet;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.internal.FenceState;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.spi.RecordTenant;
import dev.varve.spi.RecordVarve;
import dev.varve.storage.internal.Keyspace;
import dev.varve.tenancy.Tenants;
import java.util.ArrayList;
import java.util.List;

/** The {@link Varve} that runs in this process and opens its store directly, without a server. */
public record EmbeddedVarve(EmbeddedEngine engine, LedgerActor actor) implements RecordVarve {
  public static RecordVarve open(EmbeddedEngine engine) {
    try {
      StoreFormat.prepare(engine);
    } catch (RuntimeException failure) {
      engine.close();
      throw failure;
    }
    return new EmbeddedVarve(engine, LedgerActor.SYSTEM);
  }

  @Override
  public Tenants tenants() {
    return new StoredTenants(engine, actor);
  }

  @Override
  public Ledger adminLedger() {
    return engine.ledger(engine.adminLedger());
  }

  @Override
  public Fleet fleet() {
    return engine.fleet(actor);
  }

  @Override
  public LedgerKey rotateLedgerKey() {
    return engine.checkpointSigner(actor).rotate();
  }

  @Override
  public RecordTenant tenant(String name) {
    return new EmbeddedTenant(engine, engine.handle(name, actor));
  }

  @Override
  public RecordVarve as(String name) {
    return new EmbeddedVarve(engine, LedgerActor.named(name));
  }

  @Override
  public RecordVarve onBehalfOf(String endUser) {
    return new EmbeddedVarve(engine, actor.onBehalfOf(endUser));
  }

  @Override
  public void ping() {
    StoreFormat.recheck(engine);
  }

  @Override
  public void pingForWrites() {
    ping();
    engine.checkWritable();
  }

  /** A failure in one tenant does not stop the others. The first failure is thrown at the end. */
  @Override
  public void finishBackfills() {
    List<VarveException> failures = new ArrayList<>();
    PartitionClaim.all(engine.backupStore())
        .filter(claim -> claim.purpose() == PartitionClaim.Purpose.DELETING)
        .forEach(claim -> attempt(() -> claim.erase(engine.backupStore()), failures));
    engine
        .system()
        .reader()
        .walk(Keyspace.Family.CHORES.all())
        .forEach(
            note -> attempt(() -> finishBackfills(Keyspace.nameIn(note.typedKey())), failures));
    if (!failures.isEmpty()) {
      throw failures.get(0);
    }
  }

  private void finishBackfills(String name) {
    TenantHandle tenant = engine.handle(name, LedgerActor.SYSTEM);
    engine.tableMaintenance(tenant).finishAll();
    engine.events(tenant).queues().catchUp();
  }

  private static void attempt(Runnable work, List<VarveException> failures) {
    try {
      work.run();
    } catch (VarveException failure) {
      // Ignore a tenant that was deleted or has moved: this store has no work left to do for it.
      boolean movedOrDeleted =
          failure.code() == ErrorCode.NOT_FOUND || failure.context().containsKey(FenceState.FENCED);
      if (failure.code() == ErrorCode.DEADLINE_EXCEEDED) {
        throw failure;
      } else if (!movedOrDeleted && failures.isEmpty()) {
        failures.add(failure);
      }
    }
  }

  @Override
  public void close() {
    engine.close();
  }
}
