package dev.varve.rollout.spi;

import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.EventResult.Outcome;
import dev.varve.rollout.PendingEvent;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.Reason;
import dev.varve.rollout.Reason.Kind;
import dev.varve.rollout.ReplayCounts;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Records that implement the public result interfaces of {@code dev.varve.rollout}, and the warning
 * about one.
 */
public final class RolloutResults {
  private RolloutResults() {}

  /** A {@link Reason}. */
  public record ReasonValue(Kind kind, String detail) implements Reason {
    @Override
    public String toString() {
      return kind.name().toLowerCase(Locale.ROOT) + ": " + detail;
    }
  }

  /** An {@link EventResult}. */
  public record EventResultValue(@Nullable String id, Outcome outcome, List<Reason> reasons)
      implements EventResult {
    public static EventResultValue rejected(@Nullable String id, Reason.Kind kind, String detail) {
      return new EventResultValue(id, Outcome.REJECTED, List.of(new ReasonValue(kind, detail)));
    }
  }

  /** A {@link PendingEvent}. */
  public record PendingEventValue(
      String id,
      String table,
      Event event,
      Instant parkedAt,
      boolean expired,
      List<Reason> reasons,
      long tries)
      implements PendingEvent {}

  /** A {@link PendingTable}. */
  public record PendingTableValue(
      String table, long pending, long expired, Instant oldest, boolean overThreshold)
      implements PendingTable {}

  /** A {@link ReplayCounts}. */
  public record ReplayCountsValue(long replayed, long failed, long remaining)
      implements ReplayCounts {
    public static final ReplayCountsValue NOTHING = new ReplayCountsValue(0, 0, 0);

    public ReplayCountsValue plus(ReplayCountsValue other) {
      return new ReplayCountsValue(
          replayed + other.replayed, failed + other.failed, remaining + other.remaining);
    }
  }

  /** What to tell an operator of a table that {@link PendingTable#needsAttention}. */
  public static String alert(PendingTable table) {
    String what =
        table.expired() > 0
            ? "parked events that have expired"
            : "more parked events than pending_event_alert_threshold";
    return "Table " + table.table() + " has " + what + ". See `varve event list`.";
  }
}
