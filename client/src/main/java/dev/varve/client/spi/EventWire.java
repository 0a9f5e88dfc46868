package dev.varve.client.spi;

import dev.varve.client.v1.EventsProto.*;
import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.Reason;
import dev.varve.rollout.ReplayCounts;
import dev.varve.rollout.spi.RolloutResults;

/** Converts event results, parked events and replay counts to and from protobuf. */
public final class EventWire {
  private EventWire() {}

  private static EventReason write(Reason reason) {
    return EventReason.newBuilder()
        .setKind(WireConversions.name(reason.kind()))
        .setDetail(reason.detail())
        .build();
  }

  private static Reason read(EventReason in) {
    return new RolloutResults.ReasonValue(
        WireConversions.named(Reason.Kind.class, in.getKind()), in.getDetail());
  }

  public static ApplyEventsResponse.Result write(EventResult result) {
    return ApplyEventsResponse.Result.newBuilder()
        .setId(WireConversions.orEmpty(result.id()))
        .setOutcome(WireConversions.name(result.outcome()))
        .addAllReasons(WireConversions.each(result.reasons(), EventWire::write))
        .build();
  }

  public static EventResult read(ApplyEventsResponse.Result in) {
    return new RolloutResults.EventResultValue(
        WireConversions.orNull(in.getId()),
        WireConversions.named(EventResult.Outcome.class, in.getOutcome()),
        WireConversions.each(in.getReasonsList(), EventWire::read));
  }

  public static CountPendingResponse.Queue write(PendingTable table) {
    return CountPendingResponse.Queue.newBuilder()
        .setTable(table.table())
        .setPending(table.pending())
        .setExpired(table.expired())
        .setOldest(WireConversions.write(table.oldest()))
        .setOverThreshold(table.overThreshold())
        .build();
  }

  public static PendingTable read(CountPendingResponse.Queue in) {
    return new RolloutResults.PendingTableValue(
        in.getTable(),
        in.getPending(),
        in.getExpired(),
        WireConversions.read(in.getOldest()),
        in.getOverThreshold());
  }

  public static ListPendingResponse.Parked write(PendingEvent event) {
    return ListPendingResponse.Parked.newBuilder()
        .setId(event.id())
        .setTable(event.table())
        .setEventJson(event.event().toJson())
        .setParkedAt(WireConversions.write(event.parkedAt()))
        .setExpired(event.expired())
        .addAllReasons(WireConversions.each(event.reasons(), EventWire::write))
        .setTries(event.tries())
        .build();
  }

  public static PendingEvent read(ListPendingResponse.Parked in) {
    return new RolloutResults.PendingEventValue(
        in.getId(),
        in.getTable(),
        Event.ofJson(in.getEventJson()),
        WireConversions.read(in.getParkedAt()),
        in.getExpired(),
        WireConversions.each(in.getReasonsList(), EventWire::read),
        in.getTries());
  }

  public static ReplayPendingResponse write(ReplayCounts counts) {
    return ReplayPendingResponse.newBuilder()
        .setReplayed(counts.replayed())
        .setFailed(counts.failed())
        .setRemaining(counts.remaining())
        .build();
  }

  public static ReplayCounts read(ReplayPendingResponse in) {
    return new RolloutResults.ReplayCountsValue(
        in.getReplayed(), in.getFailed(), in.getRemaining());
  }
}
