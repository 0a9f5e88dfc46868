package dev.varve.app.server.grpc;

import dev.varve.Varve;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.ServiceHealth;
import dev.varve.client.spi.TenantWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.TenantsGrpc;
import dev.varve.client.v1.TenantsProto.*;
import dev.varve.client.v1.TenantsProto.DeleteTenantResponse;
import dev.varve.client.v1.TenantsProto.SearchTenantsRequest;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.paging.Page;
import dev.varve.tenancy.TenantInfo;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;

/** Implements the gRPC service {@code varve.v1.Tenants}: tenant administration, and a ping. */
@Factory
final class TenantsService {

  @Singleton
  ServerServiceDefinition definition(
      GrpcServiceBuilder builder, RequestAuthorizer authorizer, ServiceHealth health) {
    return builder
        .admin(
            TenantsGrpc.getCreateTenantMethod(),
            Scope.TENANTS_WRITE,
            (varve, request) -> TenantWire.write(varve.tenants().create(request.getName())))
        .admin(
            TenantsGrpc.getDescribeTenantMethod(),
            Scope.TENANTS_READ,
            (varve, request) -> TenantWire.write(varve.tenants().describe(request.getName())))
        .admin(
            TenantsGrpc.getSetTenantMethod(),
            Scope.TENANTS_WRITE,
            (varve, request) -> {
              TenantInfo changed = varve.tenants().set(request.getName(), request.getSettingsMap());
              authorizer.invalidateTenant(request.getName());
              return TenantWire.write(changed);
            })
        .admin(
            TenantsGrpc.getDeleteTenantMethod(),
            Scope.TENANTS_DELETE,
            (varve, request) -> {
              varve.tenants().delete(request.getName());
              authorizer.invalidateTenant(request.getName());
              return DeleteTenantResponse.getDefaultInstance();
            })
        .admin(TenantsGrpc.getListTenantsMethod(), Scope.TENANTS_READ, TenantsService::list)
        .admin(TenantsGrpc.getSearchTenantsMethod(), Scope.TENANTS_READ, TenantsService::search)
        .admin(
            TenantsGrpc.getFinishBackfillsMethod(),
            Scope.FLEET_WRITE,
            (varve, request) -> {
              varve.finishBackfills();
              return FinishBackfillsResponse.getDefaultInstance();
            })
        .unauthenticated(TenantsGrpc.getPingMethod(), request -> ping(health))
        .build(TenantsGrpc.getServiceDescriptor());
  }

  private static ListTenantsResponse list(Varve varve, ListTenantsRequest request) {
    return response(varve.tenants().page(WireConversions.orNull(request.getCursor())));
  }

  private static ListTenantsResponse search(Varve varve, SearchTenantsRequest request) {
    return response(
        varve.tenants().search(request.getText(), WireConversions.orNull(request.getCursor())));
  }

  private static ListTenantsResponse response(Page<TenantInfo> page) {
    return ListTenantsResponse.newBuilder()
        .addAllItems(page.map(TenantWire::write).items())
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  private static PingResponse ping(ServiceHealth health) {
    if (!health.storeAnswers().join()) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE, "use the service", "its store does not answer", "Try again later");
    }
    return PingResponse.getDefaultInstance();
  }
}
