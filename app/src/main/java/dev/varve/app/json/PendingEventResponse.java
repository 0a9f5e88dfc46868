package dev.varve.app.json;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.varve.rollout.PendingEvent;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An event that is kept until its table can accept it.
 *
 * @param id the event's id
 * @param table the table that the event changes
 * @param parkedAt when the event was parked
 * @param expired whether it has waited longer than the tenant allows
 * @param reasons why it cannot be applied
 * @param tries how many replays have tried it
 * @param error the reasons as one text; null until a replay has tried it
 * @param event the event itself
 */
@Schema(name = "PendingEvent")
public record PendingEventResponse(
    String id,
    String table,
    Instant parkedAt,
    boolean expired,
    List<String> reasons,
    long tries,
    @Nullable String error,
    @Schema(ref = "#/components/schemas/Event") @JsonRawValue Object event) {
  public static PendingEventResponse of(PendingEvent event) {
    List<String> reasons = JsonValues.texts(event.reasons());
    return new PendingEventResponse(
        event.id(),
        event.table(),
        event.parkedAt(),
        event.expired(),
        reasons,
        event.tries(),
        event.tries() == 0 ? null : String.join("; ", reasons),
        event.event().toJson());
  }
}
