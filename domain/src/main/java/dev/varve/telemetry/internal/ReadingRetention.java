package dev.varve.telemetry.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.EpochMicros;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.Expiry;
import dev.varve.telemetry.internal.buffer.BufferedReading;
import dev.varve.telemetry.internal.buffer.ExpiredDays;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.internal.totals.SubjectTotals;
import dev.varve.telemetry.spi.TelemetryResults;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.spi.TenantSetting;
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
final class ReadingRetention {
  private static final int SUBJECTS_PER_COMMIT = 64;
  private static final int READINGS_PER_COMMIT = 4_096;

  /** What one commit dropped, and whether the day is now gone, or has to stay after all. */
  private record DropResult(long records, boolean gone, boolean stays) {}

  private final TenantHandle tenant;

  ReadingRetention(TenantHandle tenant) {
    this.tenant = tenant;
  }

  /**
   * Notes the day's latest arrival and its subject. Neither key is read first, since a tenant's
   * commit time never decreases.
   */
  static void noteArrival(CommitContext commit, long day, String subject) {
    commit
        .keys()
        .put(TelemetryKeys.day(day), new ByteWriter().time(commit.now()).toChecksummedBytes());
    commit.keys().put(TelemetryKeys.daySubject(day, subject), new byte[0]);
  }

  Expiry expire() {
    Instant now = tenant.time().now().truncatedTo(ChronoUnit.MICROS);
    Optional<Instant> cutoff = tenant.read(view -> cutoff(view, now));
    long days = 0;
    long records = 0;
    KeySpan rest = Keyspace.Family.BUFFER_DAY.all();
    for (boolean more = cutoff.isPresent(); more; ) {
      KeySpan span = rest;
      ScanPage page = tenant.read(view -> view.scan(span, false, PageSize.MAX, PageSize.BYTES));
      for (ScanPage.Item item : page.items()) {
        long day = TelemetryKeys.lastNumberIn(item.typedKey());
        for (boolean going = isPast(day, item.value(), cutoff.get()); going; ) {
          DropResult result = tenant.commit(commit -> drop(commit, day, now));
          records += result.records();
          days += result.gone() ? 1 : 0;
          going = !result.gone() && !result.stays();
        }
        rest = rest.after(item.typedKey().key());
      }
      more = page.more();
    }
    return new TelemetryResults.ExpiryValue(days, records);
  }

  private static Optional<Instant> cutoff(TenantView view, Instant now) {
    view.requireTenant();
    return TenantSettings.read(view)
        .find(TenantSetting.BUFFER_RETENTION_DAYS)
        .map(days -> now.minus(Duration.ofDays(days)));
  }

  private static boolean isPast(long day, Bytes lastArrival, Instant cutoff) {
    return BufferedReading.startOf(day + 1) <= EpochMicros.of(cutoff)
        && ByteReader.checksummed(lastArrival.array(), "a day of the buffer")
            .time()
            .isBefore(cutoff);
  }

  private static DropResult drop(CommitContext commit, long day, Instant now) {
    WritableTenantView keys = commit.keys();
    // Since the day was chosen, a reading may have arrived or the setting may have changed.
    Bytes lastArrival = keys.get(TelemetryKeys.day(day));
    if (lastArrival == null
        || cutoff(keys, now).filter(cutoff -> isPast(day, lastArrival, cutoff)).isEmpty()) {
      return new DropResult(0, false, true);
    }
    ScanPage subjects =
        keys.scan(
            TelemetryKeys.daySubjects(day).prefixSpan(),
            false,
            SUBJECTS_PER_COMMIT,
            PageSize.BYTES);
    List<String> names =
        subjects.items().stream().map(item -> TelemetryKeys.subjectIn(item.typedKey())).toList();
    Map<String, SubjectTotals> totals = SubjectTotals.read(keys, names, RuleSet.NONE);
    Map<String, ScanPage> leaving = new LinkedHashMap<>();
    ScanBudget budget = new ScanBudget(READINGS_PER_COMMIT);
    for (Iterator<String> each = names.iterator(); each.hasNext() && !budget.isSpent(); ) {
      String subject = each.next();
      leaving.put(subject, budget.scan(keys, recordsOf(subject, day)));
    }
    remove(keys, day, leaving, totals);

    long records = leaving.values().stream().mapToLong(page -> page.items().size()).sum();
    boolean gone =
        !subjects.more()
            && leaving.size() == names.size()
            && leaving.values().stream().noneMatch(ScanPage::more);
    if (gone) {
      keys.delete(TelemetryKeys.day(day));
    }
    ExpiredDays.record(commit, day, records, gone);
    return new DropResult(records, gone, false);
  }

  private static void remove(
      WritableTenantView keys,
      long day,
      Map<String, ScanPage> leaving,
      Map<String, SubjectTotals> all) {
    Map<SubjectTotals, List<Long>> times = new HashMap<>();
    leaving.forEach(
        (subject, page) ->
            times.put(
                requireNonNull(all.get(subject)),
                page.items().stream().map(item -> TelemetryKeys.timeIn(item.typedKey())).toList()));
    SubjectTotals.prefetch(keys, times);
    leaving.forEach(
        (subject, page) -> {
          SubjectTotals totals = requireNonNull(all.get(subject));
          for (ScanPage.Item item : page.items()) {
            BufferedReading record = BufferedReading.decode(item);
            totals.remove(item.typedKey().key(), record.judgement().time(), record::tree);
            keys.delete(TelemetryKeys.recordId(record.judgement().id()));
          }
          totals.save();
          if (page.more()) {
            keys.expire(recordsOf(subject, day).through(page.lastKey()));
          } else {
            keys.expire(recordsOf(subject, day));
            keys.delete(TelemetryKeys.daySubject(day, subject));
          }
        });
  }

  private static KeySpan recordsOf(String subject, long day) {
    return TelemetryKeys.records(subject, BufferedReading.startOf(day))
        .through(TelemetryKeys.records(subject, BufferedReading.startOf(day + 1) - 1));
  }
}
