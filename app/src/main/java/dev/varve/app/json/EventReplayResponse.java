package dev.varve.app.json;

import dev.varve.rollout.ReplayCounts;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * The result of retrying pending events.
 *
 * @param replayed how many events were applied
 * @param failed how many were tried and failed
 * @param remaining how many are still pending
 */
@Schema(name = "EventReplay")
public record EventReplayResponse(long replayed, long failed, long remaining) {
  public static EventReplayResponse of(ReplayCounts counts) {
    return new EventReplayResponse(counts.replayed(), counts.failed(), counts.remaining());
  }
}
