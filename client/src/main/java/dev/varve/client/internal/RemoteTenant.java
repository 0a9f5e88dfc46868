package dev.varve.client.internal;

import dev.varve.Tenant;
import dev.varve.audit.ChangeFeed;
import dev.varve.audit.TableAudit;
import dev.varve.catalog.Catalog;
import dev.varve.encoding.spi.Utf8;
import dev.varve.ledger.Ledger;
import dev.varve.ports.Time;
import dev.varve.records.spi.TenantRows;
import dev.varve.records.spi.ValueConverters;
import dev.varve.rollout.Events;
import dev.varve.spi.RecordTenant;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.Telemetry;
import java.util.List;

/** A {@link Tenant} whose operations are gRPC calls to a Varve service. */
record RemoteTenant(TenantRpcClient client, ValueConverters converters) implements RecordTenant {
  @Override
  public String name() {
    return client.tenant();
  }

  @Override
  public Catalog catalog() {
    return new RemoteCatalog(client);
  }

  @Override
  public TenantRows records() {
    return new TenantRows(new RemoteRecords(client), Time.system(), converters);
  }

  @Override
  public TableAudit audit(String table) {
    return new RemoteTableAudit(client, table, null);
  }

  @Override
  public ChangeFeed changes(String... tables) {
    return new RemoteChangeFeed(client, List.of(tables));
  }

  @Override
  public Ledger ledger() {
    return new RemoteLedger(client);
  }

  @Override
  public Telemetry telemetry() {
    return new RemoteTelemetry(client);
  }

  @Override
  public RuleSets rules() {
    return new RemoteRuleSets(client);
  }

  @Override
  public Events events() {
    return new RemoteEvents(client);
  }

  @Override
  public RecordTenant withIdempotencyKey(String key) {
    return new RemoteTenant(client.withIdempotencyKey(Utf8.wellFormed(key)), converters);
  }
}
