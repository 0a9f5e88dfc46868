package dev.varve.telemetry.internal.buffer;

import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.VarveException;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.schema.ColumnType;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.spi.JudgementValue;
import dev.varve.telemetry.spi.TelemetryNames;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes and parses the ledger entry that holds a reading's verdict.
 *
 * @param ruleSetHash null if the tenant had no rule set
 * @param eventAt when the reading arrived, in Unix seconds
 */
public record VerdictEntry(
    JudgementValue judgementValue, @Nullable String ruleSetHash, String evaluator, long eventAt) {
  /** The payload of a verdict that this release has reached by these rules. */
  public static Map<String, @Nullable Object> payload(
      JudgementValue judgementValue, RuleSet rules) {
    Map<String, @Nullable Object> payload = new HashMap<>();
    payload.put("record_id", judgementValue.id());
    payload.put("subject", judgementValue.subject());
    payload.put("timestamp", judgementValue.timestamp().toString());
    payload.put("measurement_hash", judgementValue.measurementHash());
    payload.put("verdict", judgementValue.verdict().name());
    payload.put("reasoning", judgementValue.reasoning());
    payload.put("rule_id", judgementValue.ruleId());
    payload.put("rule_set_version", rules.version());
    payload.put("rule_set_hash", rules.hash());
    payload.put("evaluator_version", RuleSet.EVALUATOR);
    return payload;
  }

  public static boolean isVerdict(LedgerEntry entry) {
    return entry.eventType().equals(EventType.VERDICT_RECORDED.name());
  }

  /**
   * Null unless the entry is a readable original verdict, not a re-evaluated one. Unknown members
   * are ignored.
   */
  public static @Nullable VerdictEntry read(@Nullable LedgerEntry entry) {
    try {
      if (entry == null
          || !isVerdict(entry)
          || !(JsonReader.parse(entry.payloadJson()) instanceof Map<?, ?> payload)) {
        return null;
      }
      JudgementValue judgementValue =
          new JudgementValue(
              text(payload, "record_id"),
              entry.seq(),
              TelemetryNames.checked("subject", text(payload, "subject")),
              (Instant) ColumnType.TIMESTAMP.convert(text(payload, "timestamp")),
              text(payload, "measurement_hash"),
              Verdict.valueOf(text(payload, "verdict")),
              optionalText(payload, "rule_id"),
              optionalText(payload, "rule_set_version"),
              text(payload, "reasoning"));
      return new VerdictEntry(
          judgementValue,
          optionalText(payload, "rule_set_hash"),
          text(payload, "evaluator_version"),
          entry.eventAt());
    } catch (VarveException | IllegalArgumentException unreadable) {
      return null;
    }
  }

  private static String text(Map<?, ?> payload, String name) {
    if (payload.get(name) instanceof String text) {
      return text;
    }
    throw new IllegalArgumentException(name + " is not text");
  }

  private static @Nullable String optionalText(Map<?, ?> payload, String name) {
    return payload.get(name) == null ? null : text(payload, name);
  }

  /** How the reading differs from what this entry says of it; null if it does not. */
  public @Nullable String mismatch(BufferedReading record) {
    if (!Hash.of(record.text()).toString().equals(judgementValue.measurementHash())) {
      return "the buffered measurement does not have the hash that the ledger holds";
    }
    boolean same =
        record.judgement().equals(judgementValue) && record.arrivedAt().getEpochSecond() == eventAt;
    return same
        ? null
        : "the buffered record's id, subject, arrival or verdict is not the ledger's";
  }
}
