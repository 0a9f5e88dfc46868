package dev.varve.app.json;

import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Rollout;
import dev.varve.error.spi.OptionSpelling;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The progress of a table's rollout to all tenants.
 *
 * @param table the table's name
 * @param fingerprint the schema that is rolled out
 * @param version its version; null if it has none
 * @param state running, paused, stopped or finished
 * @param startedAt when it was started
 * @param startedBy who started it
 * @param wave the wave that it has reached, from 1, or 0 while it is at the canaries
 * @param waves the cumulative percentage of the tenants at which each wave ends
 * @param tenants how many tenants it has to visit
 * @param visited how many it has visited
 * @param created how many of those lacked the table
 * @param changed how many had another schema
 * @param unchanged how many had this one
 * @param stale how many have a newer one
 * @param failed how many failed
 * @param failures those, by cause
 * @param newTenants whether each new tenant gets the table
 * @param workers how many workers have made progress in the last few seconds
 * @param secondsLeft an estimate; null unless it is making progress
 * @param warnings the upgrades that it has undone, and what Varve records but does not enforce
 */
@Schema(name = "Rollout")
public record RolloutResponse(
    String table,
    @Schema(pattern = TableResponse.FINGERPRINT) String fingerprint,
    @Nullable Long version,
    String state,
    Instant startedAt,
    String startedBy,
    int wave,
    List<Integer> waves,
    long tenants,
    long visited,
    long created,
    long changed,
    long unchanged,
    long stale,
    long failed,
    List<FailedTenants> failures,
    boolean newTenants,
    int workers,
    @Nullable Long secondsLeft,
    List<String> warnings) {

  public static RolloutResponse of(Rollout rollout, OptionSpelling spelling) {
    Map<EnsureResult.Outcome, Long> counts = rollout.outcomes();
    return new RolloutResponse(
        rollout.table(),
        rollout.fingerprint().toString(),
        JsonValues.orNull(rollout.version()),
        JsonValues.word(rollout.state()),
        rollout.startedAt(),
        rollout.startedBy(),
        rollout.wave(),
        rollout.waves(),
        rollout.tenants(),
        rollout.visited(),
        counts.getOrDefault(EnsureResult.Outcome.CREATED, 0L),
        counts.getOrDefault(EnsureResult.Outcome.CHANGED, 0L),
        counts.getOrDefault(EnsureResult.Outcome.UNCHANGED, 0L),
        counts.getOrDefault(EnsureResult.Outcome.STALE, 0L),
        rollout.failed(),
        rollout.failures().stream()
            .map(
                each ->
                    new FailedTenants(
                        each.cause(),
                        each.tenants(),
                        each.examples(),
                        spelling.messageOf(each.error())))
            .toList(),
        rollout.newTenants(),
        rollout.workers(),
        rollout.timeLeft().map(left -> left.plusMillis(999).toSeconds()).orElse(null),
        rollout.warnings());
  }

  /**
   * The tenants that failed for one cause.
   *
   * @param cause an error code, or rows_do_not_fit for a change that was rolled back
   * @param tenants how many there are
   * @param examples the names of the first few
   * @param detail the error of the first
   */
  @Schema(name = "FailedTenants")
  public record FailedTenants(String cause, long tenants, List<String> examples, String detail) {}
}
