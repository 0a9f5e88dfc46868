package dev.varve.app.json;

import dev.varve.rollout.EventResult;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What happened to one event that was submitted.
 *
 * @param id the event's id; null if none could be read
 * @param outcome what happened to the event
 * @param reasons why it was not applied
 */
@Schema(name = "EventResult")
public record EventResultResponse(
    @Nullable String id,
    @Schema(
            type = "string",
            allowableValues = {"applied", "parked", "duplicate", "rejected", "skipped"})
        String outcome,
    List<String> reasons) {
  public static EventResultResponse of(EventResult result) {
    return new EventResultResponse(
        result.id(), JsonValues.word(result.outcome()), JsonValues.texts(result.reasons()));
  }
}
