package dev.varve.telemetry.internal;

import dev.varve.encoding.spi.EpochMicros;
import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TypedKey;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.internal.rules.PriorReadings;
import dev.varve.telemetry.internal.rules.RuleOutcome;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.internal.rules.TelemetryRule;
import dev.varve.telemetry.spi.JudgementValue;
import dev.varve.telemetry.spi.TelemetryNames;
import dev.varve.telemetry.spi.TelemetryResults;
import org.jspecify.annotations.Nullable;

/**
 * An incoming reading, with the keys and hash that can be computed before the tenant is locked.
 *
 * @param subject normalised by {@link TelemetryNames#subjectKey}
 * @param tree the measurement, as rules read it
 */
record PreparedReading(
    TelemetryRecord record,
    TypedKey idSlot,
    String subject,
    long time,
    String hash,
    @Nullable Object tree) {
  /** About what a reading's keys, verdict and ledger entry add to its measurement. */
  private static final int OVERHEAD = 1_200;

  static PreparedReading of(TelemetryRecord record) {
    return new PreparedReading(
        record,
        TelemetryKeys.recordId(record.id()),
        TelemetryNames.subjectKey(record.subject()),
        EpochMicros.of(record.timestamp()),
        Hash.of(record.measurement().toString()).toString(),
        record.measurement().toTree());
  }

  long bytes() {
    return OVERHEAD + Utf8.length(record.measurement().toString());
  }

  /**
   * The result when an earlier reading has the same id: a duplicate if the content is the same, and
   * otherwise a rejection.
   */
  IngestResult resultForRepeatedId(JudgementValue first) {
    String differs;
    if (!first.subjectKey().equals(subject)) {
      differs = "subject";
    } else if (first.time() != time) {
      differs = "timestamp";
    } else if (!first.measurementHash().equals(hash)) {
      differs = "measurement";
    } else {
      return TelemetryResults.IngestResultValue.duplicate(first);
    }
    return rejected(
        ErrorCode.ALREADY_EXISTS,
        "ledger entry " + first.seq() + " has this id with another " + differs,
        "Give the record an id of its own");
  }

  IngestResult rejected(ErrorCode code, String why, String remedy) {
    return TelemetryResults.IngestResultValue.rejected(
        record.id(), Errors.cannot(code, TelemetryNames.ingesting(record.id()), why, remedy));
  }

  /** Its verdict, which has no ledger entry yet. */
  JudgementValue judged(RuleSet rules, TelemetryRule rule, PriorReadings readings) {
    RuleOutcome outcome = rule.judge(tree, readings);
    return new JudgementValue(
        record.id(),
        0,
        record.subject(),
        record.timestamp(),
        hash,
        outcome.verdict(),
        rule.id(),
        rules.version(),
        outcome.reasoning());
  }
}
