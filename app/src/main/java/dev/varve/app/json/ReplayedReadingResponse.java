package dev.varve.app.json;

import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.Verdict;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of judging one stored reading again.
 *
 * @param seq the sequence number of its ledger entry
 * @param id the reading's id, if known
 * @param outcome how the two judgements compare
 * @param originalVerdict the recorded verdict, if known
 * @param replayedVerdict the new verdict, if there is one
 * @param originalReasoning the reasoning for the recorded verdict
 * @param replayedReasoning the reasoning for the new verdict
 * @param reason why it diverged or was skipped; null if it matched
 */
@Schema(name = "Replayed")
public record ReplayedReadingResponse(
    long seq,
    @Nullable String id,
    @Schema(
            type = "string",
            allowableValues = {"matched", "diverged", "skipped"})
        String outcome,
    @Schema(implementation = Verdict.class, requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable String originalVerdict,
    @Schema(implementation = Verdict.class, requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable String replayedVerdict,
    @Nullable String originalReasoning,
    @Nullable String replayedReasoning,
    @Nullable String reason) {
  public static ReplayedReadingResponse of(ReplayResult result) {
    Optional<Judgement> original = Optional.ofNullable(result.original());
    Optional<Judgement> again = Optional.ofNullable(result.replayed());
    return new ReplayedReadingResponse(
        result.seq(),
        original.map(Judgement::id).orElse(null),
        JsonValues.word(result.outcome()),
        original.map(found -> found.verdict().name()).orElse(null),
        again.map(found -> found.verdict().name()).orElse(null),
        original.map(Judgement::reasoning).orElse(null),
        again.map(Judgement::reasoning).orElse(null),
        result.reason());
  }
}
