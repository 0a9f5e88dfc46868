package dev.varve.telemetry.internal.replay;

import dev.varve.commit.internal.TenantHandle;
import dev.varve.ledger.EventType;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.internal.buffer.RuleSetTexts;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.spi.JudgementValue;
import dev.varve.telemetry.spi.RuleFile;
import dev.varve.telemetry.spi.TelemetryResults;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes a re-evaluation's results to the caller, counts them, and appends the new verdicts to the
 * ledger if requested.
 */
final class ReevaluationReporter {
  private static final int ENTRIES_PER_COMMIT = 1_000;

  private final TenantHandle tenant;
  private final boolean recording;
  private final @Nullable RuleFile substituteRules;
  private final Consumer<ReplayResult> each;
  private final Map<ReplayResult.Outcome, Long> counts = new EnumMap<>(ReplayResult.Outcome.class);
  private final List<Map<String, @Nullable Object>> unrecorded = new ArrayList<>();
  private final Set<String> distrusted = new HashSet<>();
  private long expired;
  private long recorded;

  /** {@code other} is the rule set to use instead of the verdicts' original ones, or null. */
  ReevaluationReporter(
      TenantHandle tenant,
      boolean recording,
      @Nullable RuleFile other,
      Consumer<ReplayResult> each) {
    this.tenant = tenant;
    this.recording = recording;
    this.substituteRules = other;
    this.each = each;
  }

  boolean triesOtherRules() {
    return substituteRules != null;
  }

  void add(ReplayResult result) {
    counts.merge(result.outcome(), 1L, Long::sum);
    each.accept(result);
  }

  void expired(long entries) {
    expired += entries;
  }

  /** Notes that a reading of this subject was edited or removed. */
  void distrust(String subject) {
    if (recording) {
      distrusted.add(subject);
    }
  }

  /** Queues a new verdict for the ledger, unless it may depend on an edited or removed reading. */
  void offer(JudgementValue again, RuleSet rules) {
    String subject = again.subjectKey();
    if (recording && !(distrusted.contains(subject) && rules.ruleFor(subject).needs().any())) {
      Map<String, @Nullable Object> payload = VerdictEntry.payload(again, rules);
      payload.put("replays_sequence", again.seq());
      unrecorded.add(payload);
      if (unrecorded.size() == ENTRIES_PER_COMMIT) {
        record();
      }
    }
  }

  private void record() {
    recorded +=
        tenant.commit(
            commit -> {
              // An entry names its rules by their hash, which is of no use without their text.
              if (recorded == 0
                  && substituteRules != null
                  && RuleSetTexts.keep(commit.keys(), substituteRules)) {
                commit.record(
                    EventType.RULE_SET_TRIED,
                    Map.of(
                        "version",
                        substituteRules.version(),
                        "hash",
                        substituteRules.hash().toString()));
              }
              unrecorded.forEach(payload -> commit.record(EventType.VERDICT_REPLAYED, payload));
              return unrecorded.size();
            });
    unrecorded.clear();
  }

  ReplayReport finish() {
    if (!unrecorded.isEmpty()) {
      record();
    }
    return new TelemetryResults.ReplayTotals(
        counts.getOrDefault(ReplayResult.Outcome.MATCHED, 0L),
        counts.getOrDefault(ReplayResult.Outcome.DIVERGED, 0L),
        counts.getOrDefault(ReplayResult.Outcome.SKIPPED, 0L),
        expired,
        recorded);
  }
}
