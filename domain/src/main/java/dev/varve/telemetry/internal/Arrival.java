package dev.varve.telemetry.internal;

import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Micros;
import dev.varve.encoding.internal.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.internal.buffer.Results;
import dev.varve.telemetry.internal.buffer.Ruling;
import dev.varve.telemetry.internal.names.Labels;
import dev.varve.telemetry.internal.rules.Finding;
import dev.varve.telemetry.internal.rules.Past;
import dev.varve.telemetry.internal.rules.Rule;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TelemetryKeys;
import org.jspecify.annotations.Nullable;

/**
 * An incoming reading, with the keys and hash that can be computed before the tenant is locked.
 *
 * @param subject normalised by {@link Labels#subjectKey}
 * @param tree the measurement, as rules read it
 */
record Arrival(
    TelemetryRecord record,
    Slot idSlot,
    String subject,
    long time,
    String hash,
    @Nullable Object tree) {
  /** About what a reading's keys, verdict and ledger entry add to its measurement. */
  private static final int OVERHEAD = 1_200;

  static Arrival of(TelemetryRecord record) {
    return new Arrival(
        record,
        TelemetryKeys.recordId(record.id()),
        Labels.subjectKey(record.subject()),
        Micros.of(record.timestamp()),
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
  IngestResult repeating(Ruling first) {
    String differs;
    if (!first.subjectKey().equals(subject)) {
      differs = "subject";
    } else if (first.time() != time) {
      differs = "timestamp";
    } else if (!first.measurementHash().equals(hash)) {
      differs = "measurement";
    } else {
      return Results.Ingested.duplicate(first);
    }
    return rejected(
        ErrorCode.ALREADY_EXISTS,
        "ledger entry " + first.seq() + " has this id with another " + differs,
        "Give the record an id of its own");
  }

  IngestResult rejected(ErrorCode code, String why, String remedy) {
    return Results.Ingested.rejected(
        record.id(), Errors.cannot(code, Labels.ingesting(record.id()), why, remedy));
  }

  /** Its verdict, which has no ledger entry yet. */
  Ruling judged(RuleSet rules, Rule rule, Past past) {
    Finding finding = rule.judge(tree, past);
    return new Ruling(
        record.id(),
        0,
        record.subject(),
        record.timestamp(),
        hash,
        finding.verdict(),
        rule.id(),
        rules.version(),
        finding.reasoning());
  }
}
