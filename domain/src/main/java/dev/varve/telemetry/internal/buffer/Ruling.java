package dev.varve.telemetry.internal.buffer;

import dev.varve.encoding.internal.Micros;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.internal.names.Labels;
import dev.varve.telemetry.internal.rules.Finding;
import dev.varve.telemetry.internal.rules.Rule;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TelemetryKeys;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Implements {@link Judgement}: a reading's verdict, with the rule and the reasoning behind it. */
public record Ruling(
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
    return Labels.subjectKey(subject);
  }

  public long time() {
    return Micros.of(timestamp);
  }

  /** The key under which the reading is stored. */
  public Slot slot() {
    return TelemetryKeys.record(subjectKey(), time(), seq);
  }

  /** The same reading, as this rule set and rule judge it. */
  public Ruling rejudged(RuleSet rules, Rule rule, Finding finding) {
    return new Ruling(
        id,
        seq,
        subject,
        timestamp,
        measurementHash,
        finding.verdict(),
        rule.id(),
        rules.version(),
        finding.reasoning());
  }

  public Ruling numbered(long entry) {
    return new Ruling(
        id, entry, subject, timestamp, measurementHash, verdict, ruleId, ruleSetVersion, reasoning);
  }
}
