package dev.varve.client.internal;

import dev.varve.client.spi.TenantWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.TenantsGrpc;
import dev.varve.client.v1.TenantsProto.*;
import dev.varve.client.v1.TenantsProto.DeleteTenantRequest;
import dev.varve.client.v1.TenantsProto.SearchTenantsRequest;
import dev.varve.paging.Page;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Tenants;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Creates, configures, lists and deletes tenants over gRPC. */
record RemoteTenants(TenantRpcClient client) implements Tenants {
  @Override
  public TenantInfo create(String name) {
    return TenantWire.read(
        client.writeUnrepeatable(
            TenantsGrpc.getCreateTenantMethod(),
            CreateTenantRequest.newBuilder().setName(name).build()));
  }

  @Override
  public TenantInfo describe(String name) {
    return TenantWire.read(
        client.read(
            TenantsGrpc.getDescribeTenantMethod(),
            DescribeTenantRequest.newBuilder().setName(name).build()));
  }

  @Override
  public TenantInfo set(String name, Map<String, String> settings) {
    SetTenantRequest request =
        SetTenantRequest.newBuilder().setName(name).putAllSettings(settings).build();
    return TenantWire.read(client.writeUnrepeatable(TenantsGrpc.getSetTenantMethod(), request));
  }

  @Override
  public void delete(String name) {
    client
        .withoutDeadline()
        .writeUnrepeatable(
            TenantsGrpc.getDeleteTenantMethod(),
            DeleteTenantRequest.newBuilder().setName(name).build());
  }

  @Override
  public Page<TenantInfo> page(@Nullable String cursor) {
    ListTenantsResponse page =
        client.read(
            TenantsGrpc.getListTenantsMethod(),
            ListTenantsRequest.newBuilder().setCursor(WireConversions.orEmpty(cursor)).build());
    return WireConversions.page(page.getItemsList(), page.getCursor(), TenantWire::read);
  }

  @Override
  public Page<TenantInfo> search(String text, @Nullable String cursor) {
    SearchTenantsRequest request =
        SearchTenantsRequest.newBuilder()
            .setText(text)
            .setCursor(WireConversions.orEmpty(cursor))
            .build();
    ListTenantsResponse page = client.read(TenantsGrpc.getSearchTenantsMethod(), request);
    return WireConversions.page(page.getItemsList(), page.getCursor(), TenantWire::read);
  }
}
