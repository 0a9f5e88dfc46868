package dev.varve.client.internal;

import dev.varve.Tenant;
import dev.varve.catalog.Catalog;
import dev.varve.encoding.internal.Utf8;
import dev.varve.internal.RecordTenant;
import dev.varve.ledger.Ledger;
import dev.varve.ports.Time;
import dev.varve.records.internal.Records;
import dev.varve.rollout.Events;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.Telemetry;

/** A {@link Tenant} whose operations are gRPC calls to a Varve service. */
record RemoteTenant(Link link) implements RecordTenant {
  @Override
  public String name() {
    return link.tenant();
  }

  @Override
  public Catalog catalog() {
    return new RemoteCatalog(link);
  }

  @Override
  public Records records() {
    return new Records(new RemoteRecords(link), Time.system());
  }

  @Override
  public Ledger ledger() {
    return new RemoteLedger(link);
  }

  @Override
  public Telemetry telemetry() {
    return new RemoteTelemetry(link);
  }

  @Override
  public RuleSets rules() {
    return new RemoteRuleSets(link);
  }

  @Override
  public Events events() {
    return new RemoteEvents(link);
  }

  @Override
  public Tenant withIdempotencyKey(String key) {
    return new RemoteTenant(link.withIdempotencyKey(Utf8.wellFormed(key)));
  }
}
