package dev.varve.telemetry.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.TenantChange;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.EventType;
import dev.varve.ports.Observer;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.internal.buffer.BufferedReading;
import dev.varve.telemetry.internal.buffer.RuleSetTexts;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.internal.rules.TelemetryRule;
import dev.varve.telemetry.internal.totals.SubjectTotals;
import dev.varve.telemetry.spi.JudgementValue;
import dev.varve.telemetry.spi.TelemetryResults;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.spi.TenantSetting;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Judges and stores a batch of readings in one commit. Whatever the batch's size, the store is read
 * once for ids, subjects, rules and settings, once for each level of the subjects' totals, and once
 * more if some ids are known.
 */
final class IngestBatch implements TenantChange<List<IngestResult>> {
  /**
   * Thrown before any write when these subjects' totals were built for other rules and must be
   * rebuilt.
   */
  static final class StaleTotalsException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final ArrayList<String> subjects;

    private StaleTotalsException(List<String> subjects) {
      super(null, null, false, false);
      this.subjects = new ArrayList<>(subjects);
    }

    List<String> subjects() {
      return subjects;
    }
  }

  private record DaySubject(long day, String subject) {}

  private final List<PreparedReading> batch;
  private final RuleSetTexts texts;
  private final List<String> subjects;
  private final List<TypedKey> idSlots;

  IngestBatch(List<PreparedReading> batch, RuleSetTexts texts) {
    this.batch = batch;
    this.texts = texts;
    subjects = batch.stream().map(PreparedReading::subject).distinct().toList();
    idSlots = batch.stream().map(PreparedReading::idSlot).toList();
  }

  @Override
  public List<TypedKey> prefetch() {
    List<TypedKey> slots = new ArrayList<>(idSlots);
    slots.add(Keyspace.SETTINGS);
    slots.add(TelemetryKeys.ACTIVE_RULES);
    subjects.forEach(subject -> slots.add(TelemetryKeys.subject(subject)));
    return slots;
  }

  @Override
  public long bytes() {
    return batch.stream().mapToLong(PreparedReading::bytes).sum();
  }

  @Override
  public List<IngestResult> apply(CommitContext commit) {
    WritableTenantView keys = commit.keys();
    RuleSet rules = texts.active(keys);
    long skew = TenantSettings.read(keys).get(TenantSetting.MAX_CLOCK_SKEW_SECONDS);
    Instant latest = commit.now().plusSeconds(skew);
    Map<String, JudgementValue> known = known(keys);
    Map<String, SubjectTotals> totals = totals(keys, rules, known.keySet());

    List<IngestResult> results = new ArrayList<>(batch.size());
    Set<DaySubject> days = new HashSet<>();
    for (PreparedReading reading : batch) {
      JudgementValue first = known.get(reading.record().id());
      if (first != null) {
        results.add(reading.resultForRepeatedId(first));
      } else if (reading.record().timestamp().isAfter(latest)) {
        results.add(
            reading.rejected(
                ErrorCode.INVALID_ARGUMENT,
                "its timestamp "
                    + reading.record().timestamp()
                    + " is more than "
                    + skew
                    + " s in the future",
                "Correct its clock or time zone, or raise max_clock_skew_seconds"));
      } else {
        JudgementValue judgementValue =
            accept(commit, reading, rules, requireNonNull(totals.get(reading.subject())));
        known.put(judgementValue.id(), judgementValue);
        days.add(new DaySubject(BufferedReading.dayOf(reading.time()), reading.subject()));
        results.add(TelemetryResults.IngestResultValue.accepted(judgementValue));
      }
    }
    totals.values().forEach(SubjectTotals::save);
    days.forEach(each -> ReadingRetention.noteArrival(commit, each.day(), each.subject()));
    return results;
  }

  private static JudgementValue accept(
      CommitContext commit, PreparedReading reading, RuleSet rules, SubjectTotals totals) {
    TelemetryRule rule = rules.ruleFor(reading.subject());
    JudgementValue judged =
        reading.judged(rules, rule, totals.admit(reading.time(), reading.tree(), rule.needs()));
    JudgementValue judgementValue =
        judged.withSeq(
            commit.record(EventType.VERDICT_RECORDED, VerdictEntry.payload(judged, rules)));
    TypedKey typedKey =
        TelemetryKeys.record(reading.subject(), reading.time(), judgementValue.seq());
    commit
        .keys()
        .append(
            typedKey,
            new BufferedReading(
                    judgementValue, commit.now(), reading.record().measurement().toString())
                .encode());
    commit.keys().put(reading.idSlot(), typedKey.key().array());
    commit.report(Observer.Activity.VERDICT, judgementValue.verdict().name(), 1);
    return judgementValue;
  }

  /** The first verdicts of the ids that the buffer already holds. */
  private Map<String, JudgementValue> known(TenantView view) {
    Map<String, JudgementValue> known = new HashMap<>();
    VerdictPageReader.byId(view, idSlots)
        .forEach(record -> known.put(record.judgement().id(), record.judgement()));
    return known;
  }

  /** Each subject's totals, with the nodes in memory that the new readings will touch. */
  private Map<String, SubjectTotals> totals(
      WritableTenantView keys, RuleSet rules, Set<String> knownIds) {
    Map<String, SubjectTotals> bySubject = SubjectTotals.read(keys, subjects, rules);
    List<String> stale =
        subjects.stream()
            .filter(
                subject ->
                    !requireNonNull(bySubject.get(subject)).serves(rules.ruleFor(subject).needs()))
            .toList();
    if (!stale.isEmpty()) {
      throw new StaleTotalsException(stale);
    }
    Map<SubjectTotals, List<Long>> times = new HashMap<>();
    for (PreparedReading reading : batch) {
      if (!knownIds.contains(reading.record().id())) {
        List<Long> wanted =
            times.computeIfAbsent(
                requireNonNull(bySubject.get(reading.subject())), totals -> new ArrayList<>());
        wanted.add(reading.time());
        wanted.add(reading.time() - rules.ruleFor(reading.subject()).needs().window());
      }
    }
    SubjectTotals.prefetch(keys, times);
    return bySubject;
  }
}
