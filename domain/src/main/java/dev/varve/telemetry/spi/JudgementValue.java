package dev.varve.telemetry.spi;

import dev.varve.encoding.spi.EpochMicros;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.Verdict;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Implements {@link Judgement}: a reading's verdict, with the rule and the reasoning behind it. */
public record JudgementValue(
    String id,
    long seq,
    String subject,
    Instant timestamp,
    String measurementHash,
    Verdict verdict,
    @Nullable String ruleId,
    @Nullable String ruleSetVersion,
    String reasoning)
    implements Judgement {

  public String subjectKey() {
    return TelemetryNames.subjectKey(subject);
  }

  public long time() {
    return EpochMicros.of(timestamp);
  }

  public JudgementValue withSeq(long entry) {
    return new JudgementValue(
        id, entry, subject, timestamp, measurementHash, verdict, ruleId, ruleSetVersion, reasoning);
  }
}
