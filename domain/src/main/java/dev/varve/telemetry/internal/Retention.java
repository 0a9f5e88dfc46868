package dev.varve.telemetry.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Micros;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.ledger.internal.Commit;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.paging.internal.PageSize;
import dev.varve.telemetry.Expiry;
import dev.varve.telemetry.internal.buffer.BufferedRecord;
import dev.varve.telemetry.internal.buffer.Drops;
import dev.varve.telemetry.internal.buffer.Results;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.internal.totals.Totals;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Setting;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TelemetryKeys;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Deletes a tenant's readings that are past its retention period, a UTC day at a time. */
final class Retention {
  private static final int SUBJECTS_A_COMMIT = 64;
  private static final int RECORDS_A_COMMIT = 4_096;

  /** What one commit dropped, and whether the day is now gone, or has to stay after all. */
  private record Step(long records, boolean gone, boolean stays) {}

  private final TenantHandle tenant;

  Retention(TenantHandle tenant) {
    this.tenant = tenant;
  }

  /**
   * Notes the day's latest arrival and its subject. Neither key is read first, since a tenant's
   * commit time never decreases.
   */
  static void noteArrival(Commit commit, long day, String subject) {
    commit.keys().put(TelemetryKeys.day(day), new Packer().time(commit.now()).sealed());
    commit.keys().put(TelemetryKeys.daySubject(day, subject), new byte[0]);
  }

  Expiry expire() {
    Instant now = tenant.time().now().truncatedTo(ChronoUnit.MICROS);
    Optional<Instant> cutoff = tenant.read(view -> cutoff(view, now));
    long days = 0;
    long records = 0;
    Span rest = Keyspace.Family.BUFFER_DAY.all();
    for (boolean more = cutoff.isPresent(); more; ) {
      Span span = rest;
      Found found = tenant.read(view -> view.scan(span, false, PageSize.MAX, PageSize.BYTES));
      for (Found.Item item : found.items()) {
        long day = TelemetryKeys.lastNumberIn(item.slot());
        for (boolean going = isPast(day, item.value(), cutoff.get()); going; ) {
          Step step = tenant.commit(commit -> drop(commit, day, now));
          records += step.records();
          days += step.gone() ? 1 : 0;
          going = !step.gone() && !step.stays();
        }
        rest = rest.after(item.slot().key());
      }
      more = found.more();
    }
    return new Results.Dropped(days, records);
  }

  private static Optional<Instant> cutoff(TenantView view, Instant now) {
    view.requireTenant();
    return TenantSettings.read(view)
        .find(Setting.BUFFER_RETENTION_DAYS)
        .map(days -> now.minus(Duration.ofDays(days)));
  }

  private static boolean isPast(long day, Bytes lastArrival, Instant cutoff) {
    return BufferedRecord.startOf(day + 1) <= Micros.of(cutoff)
        && Unpacker.sealed(lastArrival.array(), "a day of the buffer").time().isBefore(cutoff);
  }

  private static Step drop(Commit commit, long day, Instant now) {
    TenantWrite keys = commit.keys();
    // Since the day was chosen, a reading may have arrived or the setting may have changed.
    Bytes lastArrival = keys.get(TelemetryKeys.day(day));
    if (lastArrival == null
        || cutoff(keys, now).filter(cutoff -> isPast(day, lastArrival, cutoff)).isEmpty()) {
      return new Step(0, false, true);
    }
    Found subjects =
        keys.scan(TelemetryKeys.daySubjects(day).below(), false, SUBJECTS_A_COMMIT, PageSize.BYTES);
    List<String> names =
        subjects.items().stream().map(item -> TelemetryKeys.subjectIn(item.slot())).toList();
    Map<String, Totals> totals = Totals.read(keys, names, RuleSet.NONE);
    Map<String, Found> leaving = new LinkedHashMap<>();
    Budget budget = new Budget(RECORDS_A_COMMIT);
    for (Iterator<String> each = names.iterator(); each.hasNext() && !budget.isSpent(); ) {
      String subject = each.next();
      leaving.put(subject, budget.scan(keys, recordsOf(subject, day)));
    }
    remove(keys, day, leaving, totals);

    long records = leaving.values().stream().mapToLong(found -> found.items().size()).sum();
    boolean gone =
        !subjects.more()
            && leaving.size() == names.size()
            && leaving.values().stream().noneMatch(Found::more);
    if (gone) {
      keys.delete(TelemetryKeys.day(day));
    }
    Drops.record(commit, day, records, gone);
    return new Step(records, gone, false);
  }

  private static void remove(
      TenantWrite keys, long day, Map<String, Found> leaving, Map<String, Totals> all) {
    Map<Totals, List<Long>> times = new HashMap<>();
    leaving.forEach(
        (subject, found) ->
            times.put(
                requireNonNull(all.get(subject)),
                found.items().stream().map(item -> TelemetryKeys.timeIn(item.slot())).toList()));
    Totals.prefetch(keys, times);
    leaving.forEach(
        (subject, found) -> {
          Totals totals = requireNonNull(all.get(subject));
          for (Found.Item item : found.items()) {
            BufferedRecord record = BufferedRecord.decode(item);
            totals.remove(item.slot().key(), record.judgement().time(), record::tree);
            keys.delete(TelemetryKeys.recordId(record.judgement().id()));
          }
          totals.save();
          if (found.more()) {
            keys.expire(recordsOf(subject, day).through(found.lastKey()));
          } else {
            keys.expire(recordsOf(subject, day));
            keys.delete(TelemetryKeys.daySubject(day, subject));
          }
        });
  }

  private static Span recordsOf(String subject, long day) {
    return TelemetryKeys.records(subject, BufferedRecord.startOf(day))
        .through(TelemetryKeys.records(subject, BufferedRecord.startOf(day + 1) - 1));
  }
}
