package dev.varve.app.server.grpc;

import dev.varve.Varve;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.FailureRedaction;
import dev.varve.app.server.operations.ServiceLog;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.catalog.spi.RolloutFailures;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.client.spi.CatalogWire;
import dev.varve.client.spi.FleetWire;
import dev.varve.client.spi.RolloutWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.FleetGrpc;
import dev.varve.client.v1.FleetProto.*;
import dev.varve.client.v1.FleetProto.AdvanceRolloutRequest;
import dev.varve.client.v1.FleetProto.CountFleetRequest;
import dev.varve.client.v1.FleetProto.CountFleetResponse;
import dev.varve.client.v1.FleetProto.GetRolloutResponse;
import dev.varve.client.v1.FleetProto.ListRolloutsResponse;
import dev.varve.client.v1.FleetProto.RolloutRequest;
import dev.varve.client.v1.FleetProto.RolloutStep;
import dev.varve.client.v1.FleetProto.StartRolloutRequest;
import dev.varve.error.VarveException;
import dev.varve.paging.Page;
import dev.varve.schema.TableSchema;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.logging.Logger;

/**
 * Implements the gRPC service {@code varve.v1.Fleet}: reading and changing a table's schema across
 * all tenants.
 */
@Factory
final class FleetService {
  private static final Logger LOG = Logger.getLogger(FleetService.class.getName());

  @Singleton
  ServerServiceDefinition definition(GrpcServiceBuilder builder) {
    return builder
        .admin(FleetGrpc.getListFleetMethod(), Scope.FLEET_READ, FleetService::list)
        .admin(FleetGrpc.getEnsureFleetMethod(), Scope.FLEET_WRITE, FleetService::ensure)
        .admin(FleetGrpc.getCountFleetMethod(), Scope.FLEET_READ, FleetService::count)
        .admin(FleetGrpc.getStartRolloutMethod(), Scope.FLEET_WRITE, FleetService::start)
        .admin(FleetGrpc.getAdvanceRolloutMethod(), Scope.FLEET_WRITE, FleetService::advance)
        .admin(FleetGrpc.getGetRolloutMethod(), Scope.FLEET_READ, FleetService::get)
        .admin(
            FleetGrpc.getListRolloutsMethod(),
            Scope.FLEET_READ,
            (varve, request) -> rollouts(varve))
        .admin(
            FleetGrpc.getPauseRolloutMethod(),
            Scope.FLEET_WRITE,
            (varve, request) -> RolloutWire.write(varve.fleet().pauseRollout(request.getTable())))
        .admin(
            FleetGrpc.getResumeRolloutMethod(),
            Scope.FLEET_WRITE,
            (varve, request) -> RolloutWire.write(varve.fleet().resumeRollout(request.getTable())))
        .admin(
            FleetGrpc.getRemoveFromNewTenantsMethod(),
            Scope.FLEET_WRITE,
            (varve, request) ->
                RolloutWire.write(varve.fleet().removeFromNewTenants(request.getTable())))
        .build(FleetGrpc.getServiceDescriptor());
  }

  private static ListFleetResponse list(Varve varve, ListFleetRequest request) {
    Page<Fleet.Member> page =
        varve.fleet().page(request.getTable(), WireConversions.orNull(request.getCursor()));
    return ListFleetResponse.newBuilder()
        .addAllItems(WireConversions.each(page.items(), FleetWire::write))
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  private static EnsureFleetResponse ensure(Varve varve, EnsureFleetRequest request) {
    Page<Fleet.Outcome> page =
        varve
            .fleet()
            .ensurePage(
                TableSchema.parse(request.getChange().getSchemaJson()),
                CatalogWire.options(request.getChange()),
                WireConversions.orNull(request.getCursor()));
    return EnsureFleetResponse.newBuilder()
        .addAllItems(
            WireConversions.each(page.map(FleetService::forAdmins).items(), FleetWire::write))
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  private static CountFleetResponse count(Varve varve, CountFleetRequest request) {
    return CountFleetResponse.newBuilder()
        .addAllItems(
            WireConversions.each(varve.fleet().census(request.getTable()), FleetWire::write))
        .build();
  }

  private static RolloutStep start(Varve varve, StartRolloutRequest request) {
    TableSchema schema = TableSchema.parse(request.getChange().getSchemaJson());
    return RolloutWire.write(
        SteppedFleet.of(varve.fleet())
            .firstStep(schema, RolloutWire.options(request), request.getReserve()),
        FleetService::forAdmins);
  }

  private static RolloutStep advance(Varve varve, AdvanceRolloutRequest request) {
    return RolloutWire.write(
        SteppedFleet.of(varve.fleet()).nextStep(request.getTable(), request.getWorker()),
        FleetService::forAdmins);
  }

  private static GetRolloutResponse get(Varve varve, RolloutRequest request) {
    GetRolloutResponse.Builder out = GetRolloutResponse.newBuilder();
    varve.fleet().rollout(request.getTable()).map(RolloutWire::write).ifPresent(out::setRollout);
    return out.build();
  }

  private static ListRolloutsResponse rollouts(Varve varve) {
    return ListRolloutsResponse.newBuilder()
        .addAllItems(WireConversions.each(varve.fleet().rollouts(), RolloutWire::write))
        .build();
  }

  /**
   * Redacts rows, hosts and paths from a tenant's failure. The failure is part of a successful
   * reply, so {@code RequestTrace} does not redact it.
   */
  private static Fleet.Outcome forAdmins(Fleet.Outcome outcome) {
    VarveException failure = outcome.failure().map(RolloutFailures::withoutRows).orElse(null);
    if (failure == null) {
      return outcome;
    } else if (FailureRedaction.applies(failure)) {
      LOG.warning(
          "A change failed in tenant "
              + outcome.tenant()
              + ". "
              + ServiceLog.describeFailure(failure));
    }
    return new CatalogResults.FleetOutcomeValue(
        outcome.tenant(), Optional.empty(), Optional.of(FailureRedaction.forCaller(failure)));
  }
}
