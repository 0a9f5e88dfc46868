package dev.varve;

import dev.varve.backup.internal.Claim;
import dev.varve.catalog.Fleet;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.internal.Actor;
import dev.varve.ledger.internal.Hold;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.tenancy.Tenants;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Span;
import java.util.List;
import java.util.Objects;

/** Varve in this process, on a store. */
record EmbeddedVarve(Engine engine, Actor actor) implements Varve {
  static Varve open(Engine engine) {
    try {
      StoreFormat.prepare(engine);
    } catch (RuntimeException failure) {
      engine.close();
      throw failure;
    }
    return new EmbeddedVarve(engine, Actor.SYSTEM);
  }

  @Override
  public Tenants tenants() {
    return new StoredTenants(engine, actor);
  }

  @Override
  public Ledger adminLedger() {
    return engine.ledger(engine.system());
  }

  @Override
  public Fleet fleet() {
    return engine.fleet(actor);
  }

  @Override
  public LedgerKey rotateLedgerKey() {
    return engine.notary(actor).rotate();
  }

  @Override
  public Tenant tenant(String name) {
    return new EmbeddedTenant(engine, engine.handle(name, actor));
  }

  @Override
  public Varve as(String name) {
    return new EmbeddedVarve(engine, Actor.named(name));
  }

  @Override
  public void ping() {
    StoreFormat.recheck(engine);
  }

  @Override
  public void finishBackfills() {
    Claim.all(engine.site())
        .filter(claim -> claim.purpose() == Claim.Purpose.DELETING)
        .forEach(claim -> claim.erase(engine.site()));
    VarveException firstFailure = null;
    for (Span rest = Keyspace.Family.CHORES.all(); ; ) {
      Span span = rest;
      List<Found.Item> next = engine.system().read(view -> view.scan(span, false, 1, 1)).items();
      if (next.isEmpty()) {
        break;
      }
      Slot note = next.get(0).slot();
      try {
        TenantHandle tenant = engine.handle(Keyspace.nameIn(note), Actor.SYSTEM);
        engine.chores(tenant).finishAll();
        engine.events(tenant).backlog().catchUp();
      } catch (VarveException failure) {
        // One tenant's damaged data must not hold up the others' backfills.
        // Nor must one that has moved away or gone, whose work is no longer this store's.
        if (failure.code() == ErrorCode.CORRUPT) {
          firstFailure = Objects.requireNonNullElse(firstFailure, failure);
        } else if (failure.code() != ErrorCode.NOT_FOUND
            && !failure.context().containsKey(Hold.FENCED)) {
          throw failure;
        }
      }
      rest = span.after(note.key());
    }
    if (firstFailure != null) {
      throw firstFailure;
    }
  }

  @Override
  public void close() {
    engine.close();
  }
}
