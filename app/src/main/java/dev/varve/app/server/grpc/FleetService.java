package dev.varve.app.server.grpc;

import dev.varve.Varve;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.FailureRedaction;
import dev.varve.app.server.operations.ServiceLog;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.client.spi.CatalogWire;
import dev.varve.client.spi.FleetWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.FleetGrpc;
import dev.varve.client.v1.FleetProto.*;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.paging.Page;
import dev.varve.schema.TableSchema;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;
import java.util.Map;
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
            WireConversions.each(
                page.map(FleetService::withoutRows).map(FleetService::withoutLocations).items(),
                FleetWire::write))
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  /**
   * Redacts hosts and paths from a tenant's failure. The failure is part of a successful reply, so
   * {@code RequestTrace} does not redact it.
   */
  private static Fleet.Outcome withoutLocations(Fleet.Outcome outcome) {
    VarveException failure = outcome.failure().orElse(null);
    if (failure == null || !FailureRedaction.applies(failure)) {
      return outcome;
    }
    LOG.warning(
        "A change failed in tenant "
            + outcome.tenant()
            + ". "
            + ServiceLog.describeFailure(failure));
    return new CatalogResults.FleetOutcomeValue(
        outcome.tenant(), Optional.empty(), Optional.of(FailureRedaction.forCaller(failure)));
  }

  /**
   * Replaces the error of a rolled-back change. That error names the rows that did not fit, which
   * an admin must not see.
   */
  private static Fleet.Outcome withoutRows(Fleet.Outcome outcome) {
    Map<String, String> context = outcome.failure().map(VarveException::context).orElse(Map.of());
    String generation = context.get("taken_back_by");
    if (generation == null) {
      return outcome;
    }
    VarveException told =
        Errors.cannot(
            ErrorCode.INCOMPATIBLE_SCHEMA,
            "change table " + context.get("table"),
            "rows do not fit, so generation " + generation + " took the change back",
            "Ask the tenant to read that generation's note, which names them");
    context.forEach(told::with);
    return new CatalogResults.FleetOutcomeValue(
        outcome.tenant(), Optional.empty(), Optional.of(told));
  }
}
