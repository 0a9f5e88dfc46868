package dev.varve.client.internal;

import dev.varve.Varve;
import dev.varve.catalog.Fleet;
import dev.varve.client.v1.LedgerGrpc;
import dev.varve.client.v1.LedgerProto.RotateLedgerKeyRequest;
import dev.varve.client.v1.TenantsGrpc;
import dev.varve.client.v1.TenantsProto.*;
import dev.varve.encoding.spi.Utf8;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerKey;
import dev.varve.records.spi.ValueConverters;
import dev.varve.spi.RecordTenant;
import dev.varve.spi.RecordVarve;
import dev.varve.storage.spi.TenantNames;
import dev.varve.tenancy.Tenants;
import io.grpc.Metadata;

/**
 * A {@link Varve} whose operations are gRPC calls to a Varve service.
 *
 * @param endUser the user for whom the calls claim to act; empty for none
 */
record RemoteVarve(ServiceConnection connection, ValueConverters converters, String endUser)
    implements RecordVarve {
  @Override
  public Tenants tenants() {
    return new RemoteTenants(admin());
  }

  @Override
  public Ledger adminLedger() {
    return new RemoteLedger(admin());
  }

  @Override
  public Fleet fleet() {
    return new RemoteFleet(admin());
  }

  @Override
  public LedgerKey rotateLedgerKey() {
    return LedgerKey.parse(
        admin()
            .writeUnrepeatable(
                LedgerGrpc.getRotateLedgerKeyMethod(), RotateLedgerKeyRequest.getDefaultInstance())
            .getKey());
  }

  @Override
  public RecordTenant tenant(String name) {
    return new RemoteTenant(
        new TenantRpcClient(connection, TenantNames.partition(name).name(), endUser), converters);
  }

  @Override
  public RecordVarve as(String actor) {
    return onBehalfOf(actor);
  }

  @Override
  public RecordVarve onBehalfOf(String user) {
    return new RemoteVarve(connection, converters, Utf8.wellFormed(user));
  }

  @Override
  public void ping() {
    new RetriedCall<>(
            connection,
            TenantsGrpc.getPingMethod(),
            PingRequest.getDefaultInstance(),
            RetriedCall.Effect.NONE,
            false)
        .withOneRetry()
        .run(Metadata::new);
  }

  @Override
  public void finishBackfills() {
    admin()
        .withoutDeadline()
        .writeRepeatable(
            TenantsGrpc.getFinishBackfillsMethod(), FinishBackfillsRequest.getDefaultInstance());
  }

  private TenantRpcClient admin() {
    return new TenantRpcClient(connection, "", endUser);
  }

  @Override
  public void close() {
    connection.close();
  }
}
