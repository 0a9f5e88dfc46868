package dev.varve.client.internal.wire;

import dev.varve.client.v1.EventsProto.*;
import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.Reason;
import dev.varve.rollout.ReplayCounts;
import dev.varve.rollout.internal.Results;

/** Converts event results, parked events and replay counts to and from protobuf. */
public final class EventWire {
  private EventWire() {}

  private static EventReason write(Reason reason) {
    return EventReason.newBuilder()
        .setKind(Wire.name(reason.kind()))
        .setDetail(reason.detail())
        .build();
  }

  private static Reason read(EventReason in) {
    return new Results.Because(Wire.named(Reason.Kind.class, in.getKind()), in.getDetail());
  }

  public static ApplyEventsResponse.Result write(EventResult result) {
    return ApplyEventsResponse.Result.newBuilder()
        .setId(Wire.orEmpty(result.id()))
        .setOutcome(Wire.name(result.outcome()))
        .addAllReasons(Wire.each(result.reasons(), EventWire::write))
        .build();
  }

  public static EventResult read(ApplyEventsResponse.Result in) {
    return new Results.Taken(
        Wire.orNull(in.getId()),
        Wire.named(EventResult.Outcome.class, in.getOutcome()),
        Wire.each(in.getReasonsList(), EventWire::read));
  }

  public static CountPendingResponse.Queue write(PendingTable table) {
    return CountPendingResponse.Queue.newBuilder()
        .setTable(table.table())
        .setPending(table.pending())
        .setExpired(table.expired())
        .setOldest(Wire.write(table.oldest()))
        .setOverThreshold(table.overThreshold())
        .build();
  }

  public static PendingTable read(CountPendingResponse.Queue in) {
    return new Results.Counted(
        in.getTable(),
        in.getPending(),
        in.getExpired(),
        Wire.read(in.getOldest()),
        in.getOverThreshold());
  }

  public static ListPendingResponse.Parked write(PendingEvent event) {
    return ListPendingResponse.Parked.newBuilder()
        .setId(event.id())
        .setTable(event.table())
        .setEventJson(event.event().toJson())
        .setParkedAt(Wire.write(event.parkedAt()))
        .setExpired(event.expired())
        .addAllReasons(Wire.each(event.reasons(), EventWire::write))
        .setTries(event.tries())
        .build();
  }

  public static PendingEvent read(ListPendingResponse.Parked in) {
    return new Results.Listed(
        in.getId(),
        in.getTable(),
        Event.ofJson(in.getEventJson()),
        Wire.read(in.getParkedAt()),
        in.getExpired(),
        Wire.each(in.getReasonsList(), EventWire::read),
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
    return new Results.Replayed(in.getReplayed(), in.getFailed(), in.getRemaining());
  }
}
