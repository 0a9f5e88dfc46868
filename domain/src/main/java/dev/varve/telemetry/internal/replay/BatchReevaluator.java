package dev.varve.telemetry.internal.replay;

import static dev.varve.telemetry.ReplayResult.Outcome.DIVERGED;
import static dev.varve.telemetry.ReplayResult.Outcome.MATCHED;
import static dev.varve.telemetry.ReplayResult.Outcome.SKIPPED;

import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.Errors;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TypedKey;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.internal.buffer.BufferedReading;
import dev.varve.telemetry.internal.buffer.ExpiredDays;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.telemetry.internal.rules.HistoryNeeds;
import dev.varve.telemetry.internal.rules.RuleOutcome;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.internal.rules.TelemetryRule;
import dev.varve.telemetry.spi.JudgementValue;
import dev.varve.telemetry.spi.TelemetryResults;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Re-evaluates one batch of consecutive verdicts with one rule set, and compares each with the
 * original.
 */
final class BatchReevaluator {
  /** At 64 KiB each, these still fit a small heap. */
  private static final int READINGS_PER_FETCH = 256;

  private final TenantHandle tenant;
  private final @Nullable RuleSet rules;
  private final ExpiredDays days;
  private final ReevaluationReporter report;
  private final Map<String, SubjectHistoryCache.BatchState> batchStates = new HashMap<>();

  /** {@code rules} is null if the rule set's text is missing or unreadable. */
  BatchReevaluator(
      TenantHandle tenant, @Nullable RuleSet rules, ExpiredDays days, ReevaluationReporter report) {
    this.tenant = tenant;
    this.rules = rules;
    this.days = days;
    this.report = report;
  }

  void judge(
      List<VerdictEntry> entries,
      PriorRecordsReader reader,
      Map<String, SubjectHistoryCache> histories) {
    Map<String, NavigableSet<Long>> times = new HashMap<>();
    entries.forEach(
        entry ->
            times
                .computeIfAbsent(entry.judgementValue().subjectKey(), subject -> new TreeSet<>())
                .add(entry.judgementValue().time()));
    times.forEach(
        (subject, each) -> {
          HistoryNeeds needs =
              rules == null ? HistoryNeeds.NOTHING : rules.ruleFor(subject).needs();
          if (needs.any()) {
            batchStates.put(
                subject,
                histories
                    .computeIfAbsent(subject, key -> new SubjectHistoryCache(key, needs))
                    .beginBatch(each, reader));
          }
        });
    for (int from = 0; from < entries.size(); from += READINGS_PER_FETCH) {
      List<VerdictEntry> some =
          entries.subList(from, Math.min(entries.size(), from + READINGS_PER_FETCH));
      List<TypedKey> slots =
          some.stream().map(entry -> BufferedReading.keyOf(entry.judgementValue())).toList();
      List<@Nullable Bytes> stored = tenant.reader().getAll(slots);
      // Expiries are read after the readings, so a concurrent expiry is never mistaken for a lost
      // reading.
      for (boolean more = true; more; ) {
        more = tenant.read(days::catchUp);
      }
      for (int i = 0; i < some.size(); i++) {
        report.add(judge(some.get(i), slots.get(i), stored.get(i)));
      }
    }
  }

  private ReplayResult judge(VerdictEntry entry, TypedKey typedKey, @Nullable Bytes stored) {
    JudgementValue original = entry.judgementValue();
    if (stored == null) {
      String drop = days.since(original.seq(), original.time(), original.time());
      return drop != null
          ? result(SKIPPED, original, null, "the record has expired: " + drop)
          : tampered(original, null, "the record is missing from the buffer");
    }
    DecodedReading record = DecodedReading.of(new ScanPage.Item(typedKey, stored));
    SubjectHistoryCache.BatchState batchState = batchStates.get(original.subjectKey());
    VerdictInputs inputs =
        batchState == null ? VerdictInputs.NONE : batchState.admit(original.time(), record.tree());
    String mismatch = record.mismatch(entry);
    boolean understood = entry.evaluator().equals(RuleSet.EVALUATOR);
    JudgementValue again = null;
    if (rules != null && understood) {
      TelemetryRule rule = rules.ruleFor(original.subjectKey());
      again = reevaluated(original, rules, rule, rule.judge(record.tree(), inputs.readings()));
    }

    if (mismatch != null) {
      return tampered(original, again, mismatch);
    } else if (!understood) {
      return result(
          SKIPPED,
          original,
          null,
          "evaluator "
              + Errors.quote(entry.evaluator())
              + " judged it, and this release has only "
              + RuleSet.EVALUATOR);
    } else if (rules == null || again == null) {
      return result(DIVERGED, original, null, "the text of its rule set is missing or was changed");
    } else if (!report.triesOtherRules() && !Objects.equals(rules.hash(), entry.ruleSetHash())) {
      return result(
          DIVERGED,
          original,
          again,
          "it was judged by another rule set than the one that the ledger had in force");
    } else if (inputs.altered()) {
      return result(
          DIVERGED,
          original,
          again,
          "an earlier record that it rests on does not match its ledger entry");
    }
    String drop =
        batchState == null ? null : days.since(original.seq(), inputs.earliest(), original.time());
    if (drop != null) {
      return result(SKIPPED, original, null, "its window has expired: " + drop);
    } else if (inputs.unproven()) {
      return result(
          SKIPPED,
          original,
          null,
          "its window has expired: the ledger no longer has the entries of all its records");
    }
    report.offer(again, rules);
    return compared(original, again);
  }

  private ReplayResult tampered(
      JudgementValue original, @Nullable JudgementValue again, String how) {
    report.distrust(original.subjectKey());
    return result(DIVERGED, original, again, how);
  }

  private ReplayResult compared(JudgementValue original, JudgementValue again) {
    if (original.verdict() != again.verdict()) {
      return result(DIVERGED, original, again, "the verdict differs");
    }
    // The reasoning has the count and the sum, so it shows a lost reading that left the verdict as
    // it was.
    return report.triesOtherRules() || original.equals(again)
        ? result(MATCHED, original, again, null)
        : result(DIVERGED, original, again, "the verdict is the same, but its reasoning differs");
  }

  private static ReplayResult result(
      ReplayResult.Outcome outcome,
      JudgementValue original,
      @Nullable JudgementValue again,
      @Nullable String reason) {
    return new TelemetryResults.ReplayResultValue(original.seq(), outcome, original, again, reason);
  }

  /** The same reading, as this rule set and rule judge it. */
  private static JudgementValue reevaluated(
      JudgementValue original, RuleSet rules, TelemetryRule rule, RuleOutcome outcome) {
    return new JudgementValue(
        original.id(),
        original.seq(),
        original.subject(),
        original.timestamp(),
        original.measurementHash(),
        outcome.verdict(),
        rule.id(),
        rules.version(),
        outcome.reasoning());
  }
}
