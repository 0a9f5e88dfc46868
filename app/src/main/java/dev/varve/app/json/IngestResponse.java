package dev.varve.app.json;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.varve.error.VarveException;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.Verdict;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What happened to one reading that was submitted.
 *
 * @param id the reading's id; null if it has none
 * @param outcome what happened to the reading
 * @param seq the sequence number of its ledger entry; null if it was rejected
 * @param verdict its verdict; null if it was rejected
 * @param ruleId the rule that decided the verdict, if any
 * @param reasoning why it got this verdict; null if it was rejected
 * @param code the error's code; only if it was rejected
 * @param error why it was rejected; only if it was
 */
@Schema(name = "Ingested")
public record IngestResponse(
    @Nullable String id,
    @Schema(
            type = "string",
            allowableValues = {"accepted", "duplicate", "rejected"})
        String outcome,
    @Nullable Long seq,
    @Schema(implementation = Verdict.class, requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable String verdict,
    @Nullable String ruleId,
    @Nullable String reasoning,
    @JsonInclude(NON_NULL) @Nullable String code,
    @JsonInclude(NON_NULL) @Nullable String error) {
  public static IngestResponse of(IngestResult result) {
    Optional<Judgement> judgement = Optional.ofNullable(result.judgement());
    VarveException rejection = result.rejection();
    return new IngestResponse(
        result.id().isEmpty() ? null : result.id(),
        JsonValues.word(result.outcome()),
        judgement.map(Judgement::seq).orElse(null),
        judgement.map(found -> found.verdict().name()).orElse(null),
        judgement.map(Judgement::ruleId).orElse(null),
        judgement.map(Judgement::reasoning).orElse(null),
        rejection == null ? null : rejection.code().wireName(),
        rejection == null ? null : rejection.getMessage());
  }
}
