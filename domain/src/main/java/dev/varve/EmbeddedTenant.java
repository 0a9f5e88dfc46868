package dev.varve;

import dev.varve.catalog.Catalog;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.internal.RowTable;
import dev.varve.records.internal.TableRef;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.internal.StoredRuleSets;
import dev.varve.telemetry.internal.StoredTelemetry;

/** A tenant of a store in this process. */
record EmbeddedTenant(Engine engine, TenantHandle handle) implements Tenant {
  @Override
  public String name() {
    return handle.name();
  }

  @Override
  public Catalog catalog() {
    return engine.catalog(handle);
  }

  @Override
  public Table<Row> table(String name) {
    return new RowTable(engine.records(handle), new TableRef(name, null));
  }

  @Override
  public WriteResult write(WriteBatch batch) {
    return engine.records(handle).write(batch);
  }

  @Override
  public Ledger ledger() {
    return engine.ledger(handle);
  }

  @Override
  public Telemetry telemetry() {
    return new StoredTelemetry(handle, engine.ruleTexts());
  }

  @Override
  public RuleSets rules() {
    return new StoredRuleSets(handle, engine.ruleTexts());
  }

  @Override
  public Tenant withIdempotencyKey(String key) {
    return new EmbeddedTenant(engine, handle.withIdempotencyKey(key));
  }
}
