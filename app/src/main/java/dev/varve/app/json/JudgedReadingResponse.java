package dev.varve.app.json;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.Verdict;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A stored reading with its verdict.
 *
 * @param id the reading's id
 * @param seq the sequence number of its ledger entry
 * @param subject what was measured
 * @param timestamp when it was measured
 * @param measurement the measured values by name
 * @param verdict its verdict
 * @param ruleId the rule that decided the verdict, if any
 * @param ruleSetVersion the rule set that judged it, if any
 * @param reasoning why it got this verdict
 * @param measurementHash the hash of the measurement, as the ledger records it
 * @param arrivedAt when it was stored
 */
@Schema(name = "JudgedReading")
public record JudgedReadingResponse(
    String id,
    long seq,
    String subject,
    Instant timestamp,
    @Schema(type = "object", additionalProperties = Schema.AdditionalPropertiesValue.TRUE)
        @JsonRawValue
        String measurement,
    @Schema(implementation = Verdict.class) String verdict,
    @Nullable String ruleId,
    @Nullable String ruleSetVersion,
    String reasoning,
    String measurementHash,
    Instant arrivedAt) {
  public static JudgedReadingResponse of(JudgedRecord reading) {
    Judgement judgement = reading.judgement();
    return new JudgedReadingResponse(
        judgement.id(),
        judgement.seq(),
        judgement.subject(),
        judgement.timestamp(),
        reading.measurement().toString(),
        judgement.verdict().name(),
        judgement.ruleId(),
        judgement.ruleSetVersion(),
        judgement.reasoning(),
        judgement.measurementHash(),
        reading.arrivedAt());
  }
}
