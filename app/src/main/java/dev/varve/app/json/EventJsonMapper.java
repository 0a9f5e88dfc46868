package dev.varve.app.json;

import dev.varve.rollout.EventResult;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.Reason;
import dev.varve.rollout.ReplayCounts;
import java.util.List;

/** What becomes of events, as JSON. */
public final class EventJsonMapper {
  private EventJsonMapper() {}

  public static JsonMap result(EventResult result) {
    return JsonMap.of("id", result.id())
        .with("outcome", result.outcome())
        .with("reasons", texts(result.reasons()));
  }

  public static JsonMap table(PendingTable table) {
    return JsonMap.of("table", table.table())
        .with("pending", table.pending())
        .with("expired", table.expired())
        .with("oldest", table.oldest())
        .with("over_threshold", table.overThreshold());
  }

  public static JsonMap pending(PendingEvent event) {
    List<String> reasons = texts(event.reasons());
    return JsonMap.of("id", event.id())
        .with("table", event.table())
        .with("parked_at", event.parkedAt())
        .with("expired", event.expired())
        .with("reasons", reasons)
        .with("tries", event.tries())
        .with("error", event.tries() == 0 ? null : String.join("; ", reasons))
        .with("event", new JsonText.Verbatim(event.event().toJson()));
  }

  public static JsonMap replay(ReplayCounts result) {
    return JsonMap.of("replayed", result.replayed())
        .with("failed", result.failed())
        .with("remaining", result.remaining());
  }

  public static List<String> texts(List<Reason> reasons) {
    return reasons.stream().map(Reason::toString).toList();
  }
}
