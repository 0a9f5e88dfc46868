package dev.varve.app.server.grpc;

import dev.varve.Tenant;
import dev.varve.app.input.events.DiscardRequests;
import dev.varve.app.server.auth.Scope;
import dev.varve.client.spi.EventWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.EventsGrpc;
import dev.varve.client.v1.EventsProto.*;
import dev.varve.paging.Page;
import dev.varve.rollout.Discard;
import dev.varve.rollout.Event;
import dev.varve.rollout.PendingEvent;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;
import java.util.List;

/**
 * Implements the gRPC service {@code varve.v1.Events}: applying events, and managing parked events.
 */
@Factory
final class EventsService {

  @Singleton
  ServerServiceDefinition definition(GrpcServiceBuilder builder) {
    return builder
        .unary(EventsGrpc.getApplyEventsMethod(), Scope.EVENTS_WRITE, EventsService::apply)
        .unary(
            EventsGrpc.getCountPendingMethod(), Scope.EVENTS_READ, (tenant, any) -> count(tenant))
        .unary(EventsGrpc.getListPendingMethod(), Scope.EVENTS_READ, EventsService::list)
        .unary(EventsGrpc.getReplayPendingMethod(), Scope.EVENTS_WRITE, EventsService::replay)
        .unary(EventsGrpc.getDiscardPendingMethod(), Scope.EVENTS_DISCARD, EventsService::discard)
        .build(EventsGrpc.getServiceDescriptor());
  }

  private static ApplyEventsResponse apply(Tenant tenant, ApplyEventsRequest request) {
    List<Event> events = WireConversions.each(request.getEventsJsonList(), Event::ofJson);
    return ApplyEventsResponse.newBuilder()
        .addAllResults(WireConversions.each(tenant.events().apply(events), EventWire::write))
        .build();
  }

  private static CountPendingResponse count(Tenant tenant) {
    return CountPendingResponse.newBuilder()
        .addAllItems(WireConversions.each(tenant.events().pending(), EventWire::write))
        .build();
  }

  private static ListPendingResponse list(Tenant tenant, ListPendingRequest request) {
    Page<PendingEvent> page =
        tenant
            .events()
            .page(
                request.hasTable() ? request.getTable() : null,
                WireConversions.orNull(request.getCursor()));
    return ListPendingResponse.newBuilder()
        .addAllItems(WireConversions.each(page.items(), EventWire::write))
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  private static ReplayPendingResponse replay(Tenant tenant, ReplayPendingRequest request) {
    return EventWire.write(tenant.events().replay(request.hasTable() ? request.getTable() : null));
  }

  private static DiscardPendingResponse discard(Tenant tenant, DiscardPendingRequest request) {
    Discard which =
        DiscardRequests.of(
            request.getIdsList(),
            request.getExpired(),
            request.getAll(),
            request.hasTable() ? request.getTable() : null,
            request.hasNote() ? request.getNote() : null);
    return DiscardPendingResponse.newBuilder().setDiscarded(tenant.events().discard(which)).build();
  }
}
