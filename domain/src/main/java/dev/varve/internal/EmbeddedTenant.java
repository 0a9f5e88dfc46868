package dev.varve.internal;

import dev.varve.Tenant;
import dev.varve.audit.ChangeFeed;
import dev.varve.audit.TableAudit;
import dev.varve.audit.internal.StoredChangeFeed;
import dev.varve.catalog.Catalog;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.ledger.Ledger;
import dev.varve.records.spi.TenantRows;
import dev.varve.rollout.Events;
import dev.varve.spi.RecordTenant;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.internal.StoredRuleSets;
import dev.varve.telemetry.internal.StoredTelemetry;
import java.util.List;
import java.util.TreeSet;

/** The {@link Tenant} of a store that this process has opened directly, without a server. */
record EmbeddedTenant(EmbeddedEngine engine, TenantHandle handle) implements RecordTenant {
  @Override
  public String name() {
    return handle.name();
  }

  @Override
  public Catalog catalog() {
    return engine.catalog(handle);
  }

  @Override
  public TenantRows records() {
    return engine.rows(handle);
  }

  @Override
  public TableAudit audit(String table) {
    return engine.audit(handle, table);
  }

  @Override
  public ChangeFeed changes(String... tables) {
    return new StoredChangeFeed(handle, engine.tables(), new TreeSet<>(List.of(tables)));
  }

  @Override
  public Events events() {
    return engine.events(handle);
  }

  @Override
  public Ledger ledger() {
    return engine.ledger(handle);
  }

  @Override
  public Telemetry telemetry() {
    return new StoredTelemetry(handle, engine.texts());
  }

  @Override
  public RuleSets rules() {
    return new StoredRuleSets(handle, engine.texts());
  }

  @Override
  public RecordTenant withIdempotencyKey(String key) {
    return new EmbeddedTenant(engine, handle.withIdempotencyKey(key));
  }
}
