package dev.varve.app.json;

import dev.varve.rollout.PendingTable;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;

/**
 * A summary of the pending events of one table.
 *
 * @param table the table's name
 * @param pending how many events are pending, including expired ones
 * @param expired how many of them have expired
 * @param oldest when the oldest event was parked
 * @param overThreshold whether there are more than pending_event_alert_threshold
 */
@Schema(name = "PendingTable")
public record PendingTableResponse(
    String table, long pending, long expired, Instant oldest, boolean overThreshold) {
  public static PendingTableResponse of(PendingTable table) {
    return new PendingTableResponse(
        table.table(), table.pending(), table.expired(), table.oldest(), table.overThreshold());
  }
}
