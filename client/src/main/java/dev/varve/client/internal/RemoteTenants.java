package dev.varve.client.internal;

import dev.varve.client.internal.wire.TenantWire;
import dev.varve.client.internal.wire.Wire;
import dev.varve.client.v1.TenantsGrpc;
import dev.varve.client.v1.TenantsProto.*;
import dev.varve.client.v1.TenantsProto.DeleteTenantRequest;
import dev.varve.paging.Page;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Tenants;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Creates, configures, lists and deletes tenants over gRPC. */
record RemoteTenants(Link link) implements Tenants {
  @Override
  public TenantInfo create(String name) {
    return TenantWire.read(
        link.writeUnrepeatable(
            TenantsGrpc.getCreateTenantMethod(),
            CreateTenantRequest.newBuilder().setName(name).build()));
  }

  @Override
  public TenantInfo describe(String name) {
    return TenantWire.read(
        link.read(
            TenantsGrpc.getDescribeTenantMethod(),
            DescribeTenantRequest.newBuilder().setName(name).build()));
  }

  @Override
  public TenantInfo set(String name, Map<String, String> settings) {
    SetTenantRequest request =
        SetTenantRequest.newBuilder().setName(name).putAllSettings(settings).build();
    return TenantWire.read(link.writeUnrepeatable(TenantsGrpc.getSetTenantMethod(), request));
  }

  @Override
  public void delete(String name) {
    link.patiently()
        .writeUnrepeatable(
            TenantsGrpc.getDeleteTenantMethod(),
            DeleteTenantRequest.newBuilder().setName(name).build());
  }

  @Override
  public Page<TenantInfo> page(@Nullable String cursor) {
    ListTenantsResponse page =
        link.read(
            TenantsGrpc.getListTenantsMethod(),
            ListTenantsRequest.newBuilder().setCursor(Wire.orEmpty(cursor)).build());
    return Wire.page(page.getItemsList(), page.getCursor(), TenantWire::read);
  }
}
