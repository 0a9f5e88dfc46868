package dev.varve.client.internal;

import dev.varve.client.spi.EventWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.EventsGrpc;
import dev.varve.client.v1.EventsProto.*;
import dev.varve.paging.Page;
import dev.varve.rollout.Discard;
import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.Events;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.ReplayCounts;
import dev.varve.rollout.spi.EventLimits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tenant's {@link Events}, over gRPC. */
record RemoteEvents(TenantRpcClient client) implements Events {
  @Override
  public List<EventResult> apply(List<Event> events) {
    EventLimits.checkSize(events);
    ApplyEventsRequest request =
        ApplyEventsRequest.newBuilder()
            .addAllEventsJson(WireConversions.each(events, Event::toJson))
            .build();
    ApplyEventsResponse response =
        client.withoutDeadline().writeRepeatable(EventsGrpc.getApplyEventsMethod(), request);
    return WireConversions.each(response.getResultsList(), EventWire::read);
  }

  @Override
  public List<PendingTable> pending() {
    CountPendingResponse response =
        client.read(EventsGrpc.getCountPendingMethod(), CountPendingRequest.getDefaultInstance());
    return WireConversions.each(response.getItemsList(), EventWire::read);
  }

  @Override
  public Page<PendingEvent> page(@Nullable String table, @Nullable String cursor) {
    ListPendingRequest.Builder request =
        ListPendingRequest.newBuilder().setCursor(WireConversions.orEmpty(cursor));
    WireConversions.set(table, request::setTable);
    ListPendingResponse page = client.read(EventsGrpc.getListPendingMethod(), request.build());
    return WireConversions.page(page.getItemsList(), page.getCursor(), EventWire::read);
  }

  @Override
  public ReplayCounts replay(@Nullable String table) {
    ReplayPendingRequest.Builder request = ReplayPendingRequest.newBuilder();
    WireConversions.set(table, request::setTable);
    return EventWire.read(
        client
            .withoutDeadline()
            .writeRepeatable(EventsGrpc.getReplayPendingMethod(), request.build()));
  }

  /**
   * Not retried after an unknown outcome, since a retry could discard events that were parked in
   * the meantime.
   */
  @Override
  public long discard(Discard which) {
    DiscardPendingRequest.Builder request =
        DiscardPendingRequest.newBuilder()
            .addAllIds(which.eventIds())
            .setExpired(which.isExpiredOnly())
            .setAll(which.eventIds().isEmpty() && !which.isExpiredOnly());
    WireConversions.set(which.table(), request::setTable);
    WireConversions.set(which.note(), request::setNote);
    return client
        .withoutDeadline()
        .writeUnrepeatable(EventsGrpc.getDiscardPendingMethod(), request.build())
        .getDiscarded();
  }
}
