package dev.varve.telemetry.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.error.ErrorCode;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.Change;
import dev.varve.ledger.internal.Commit;
import dev.varve.ports.Observer;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.internal.buffer.BufferedRecord;
import dev.varve.telemetry.internal.buffer.Results;
import dev.varve.telemetry.internal.buffer.RuleTexts;
import dev.varve.telemetry.internal.buffer.Ruling;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.telemetry.internal.rules.Rule;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.internal.totals.Totals;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Setting;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TelemetryKeys;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;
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
final class Ingest implements Change<List<IngestResult>> {
  /**
   * Thrown before any write when these subjects' totals were built for other rules and must be
   * rebuilt.
   */
  static final class TotalsUnfit extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final ArrayList<String> subjects;

    private TotalsUnfit(List<String> subjects) {
      super(null, null, false, false);
      this.subjects = new ArrayList<>(subjects);
    }

    List<String> subjects() {
      return subjects;
    }
  }

  private record DaySubject(long day, String subject) {}

  private final List<Arrival> batch;
  private final RuleTexts texts;
  private final List<String> subjects;
  private final List<Slot> idSlots;

  Ingest(List<Arrival> batch, RuleTexts texts) {
    this.batch = batch;
    this.texts = texts;
    subjects = batch.stream().map(Arrival::subject).distinct().toList();
    idSlots = batch.stream().map(Arrival::idSlot).toList();
  }

  @Override
  public List<Slot> prefetch() {
    List<Slot> slots = new ArrayList<>(idSlots);
    slots.add(Keyspace.SETTINGS);
    slots.add(TelemetryKeys.ACTIVE_RULES);
    subjects.forEach(subject -> slots.add(TelemetryKeys.subject(subject)));
    return slots;
  }

  @Override
  public long bytes() {
    return batch.stream().mapToLong(Arrival::bytes).sum();
  }

  @Override
  public List<IngestResult> apply(Commit commit) {
    TenantWrite keys = commit.keys();
    RuleSet rules = texts.active(keys);
    long skew = TenantSettings.read(keys).get(Setting.MAX_CLOCK_SKEW_SECONDS);
    Instant latest = commit.now().plusSeconds(skew);
    Map<String, Ruling> known = known(keys);
    Map<String, Totals> totals = totals(keys, rules, known.keySet());

    List<IngestResult> results = new ArrayList<>(batch.size());
    Set<DaySubject> days = new HashSet<>();
    for (Arrival arrival : batch) {
      Ruling first = known.get(arrival.record().id());
      if (first != null) {
        results.add(arrival.repeating(first));
      } else if (arrival.record().timestamp().isAfter(latest)) {
        results.add(
            arrival.rejected(
                ErrorCode.INVALID_ARGUMENT,
                "its timestamp "
                    + arrival.record().timestamp()
                    + " is more than "
                    + skew
                    + " s in the future",
                "Correct its clock or time zone, or raise max_clock_skew_seconds"));
      } else {
        Ruling ruling =
            accept(commit, arrival, rules, requireNonNull(totals.get(arrival.subject())));
        known.put(ruling.id(), ruling);
        days.add(new DaySubject(BufferedRecord.dayOf(arrival.time()), arrival.subject()));
        results.add(Results.Ingested.accepted(ruling));
      }
    }
    totals.values().forEach(Totals::save);
    days.forEach(each -> Retention.noteArrival(commit, each.day(), each.subject()));
    return results;
  }

  private static Ruling accept(Commit commit, Arrival arrival, RuleSet rules, Totals totals) {
    Rule rule = rules.ruleFor(arrival.subject());
    Ruling judged =
        arrival.judged(rules, rule, totals.admit(arrival.time(), arrival.tree(), rule.needs()));
    Ruling ruling =
        judged.numbered(
            commit.record(EventType.VERDICT_RECORDED, VerdictEntry.payload(judged, rules)));
    Slot slot = TelemetryKeys.record(arrival.subject(), arrival.time(), ruling.seq());
    commit
        .keys()
        .append(
            slot,
            new BufferedRecord(ruling, commit.now(), arrival.record().measurement().toString())
                .encode());
    commit.keys().put(arrival.idSlot(), slot.key().array());
    commit.report(Observer.Activity.VERDICT, ruling.verdict().name(), 1);
    return ruling;
  }

  /** The first verdicts of the ids that the buffer already holds. */
  private Map<String, Ruling> known(TenantView view) {
    Map<String, Ruling> known = new HashMap<>();
    Listing.byId(view, idSlots)
        .forEach(record -> known.put(record.judgement().id(), record.judgement()));
    return known;
  }

  /** Each subject's totals, with the nodes in memory that the new readings will touch. */
  private Map<String, Totals> totals(TenantWrite keys, RuleSet rules, Set<String> knownIds) {
    Map<String, Totals> bySubject = Totals.read(keys, subjects, rules);
    List<String> unfit =
        subjects.stream()
            .filter(
                subject ->
                    !requireNonNull(bySubject.get(subject)).serves(rules.ruleFor(subject).needs()))
            .toList();
    if (!unfit.isEmpty()) {
      throw new TotalsUnfit(unfit);
    }
    Map<Totals, List<Long>> times = new HashMap<>();
    for (Arrival arrival : batch) {
      if (!knownIds.contains(arrival.record().id())) {
        List<Long> wanted =
            times.computeIfAbsent(
                requireNonNull(bySubject.get(arrival.subject())), totals -> new ArrayList<>());
        wanted.add(arrival.time());
        wanted.add(arrival.time() - rules.ruleFor(arrival.subject()).needs().window());
      }
    }
    Totals.prefetch(keys, times);
    return bySubject;
  }
}
