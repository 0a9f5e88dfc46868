package dev.varve.telemetry.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Micros;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Misfit;
import dev.varve.paging.Page;
import dev.varve.paging.internal.Cursors;
import dev.varve.paging.internal.PageSize;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.VerdictQuery;
import dev.varve.telemetry.internal.buffer.BufferedRecord;
import dev.varve.telemetry.internal.buffer.Ruling;
import dev.varve.telemetry.internal.names.Labels;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TelemetryKeys;
import dev.varve.tenancy.internal.TenantView;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads one page of the readings and verdicts that a {@link VerdictQuery} selects. */
final class Listing {
  /** A page ends after so many scans, however few readings passed the filter. */
  private static final int SCANS = 8;

  private final VerdictQuery query;
  private final @Nullable String subject;
  private final long from;
  private final long to;
  private final int size;
  private final Cursors cursors;

  Listing(String tenant, VerdictQuery query) {
    this.query = query;
    String named = query.subject();
    subject = named == null ? null : Labels.subjectKey(checked("subject", named));
    // Rounded inwards, since readings are kept to the microsecond.
    from =
        Optional.ofNullable(query.from())
            .map(time -> micros(time) + (time.equals(time.truncatedTo(ChronoUnit.MICROS)) ? 0 : 1))
            .orElse(Long.MIN_VALUE);
    to = Optional.ofNullable(query.to()).map(Listing::micros).orElse(Long.MAX_VALUE);
    size = PageSize.of(query.pageSize());
    cursors =
        new Cursors(
            "verdicts",
            tenant,
            Objects.toString(subject, ""),
            from,
            to,
            new TreeSet<>(query.verdicts()),
            query.isDescending());
  }

  private static String checked(String role, String text) {
    try {
      return Labels.checked(role, text);
    } catch (Misfit misfit) {
      throw misfit.during("list verdicts");
    }
  }

  /** A bound far outside the years that readings have is as good as one just outside them. */
  private static long micros(Instant time) {
    long far = 1L << 40;
    return Micros.of(
        Instant.ofEpochSecond(
            Math.max(-far, Math.min(far, time.getEpochSecond())), time.getNano()));
  }

  /** The buffered readings that have these {@link TelemetryKeys#recordId} keys. */
  static List<BufferedRecord> byId(TenantView view, List<Slot> ids) {
    List<Slot> slots = new ArrayList<>();
    for (Bytes key : view.getAll(ids)) {
      if (key != null) {
        slots.add(new Slot(Keyspace.Family.BUFFER, key));
      }
    }
    List<@Nullable Bytes> stored = view.getAll(slots);
    List<BufferedRecord> records = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      Bytes value = stored.get(i);
      if (value == null) {
        throw Errors.corrupt(
            "read a telemetry record", "its id is known, but it is missing from the buffer");
      }
      records.add(BufferedRecord.decode(new Found.Item(slots.get(i), value)));
    }
    return records;
  }

  Page<JudgedRecord> page(TenantView view) {
    view.requireTenant();
    String id = query.id();
    if (id != null) {
      List<BufferedRecord> found = byId(view, List.of(TelemetryKeys.recordId(checked("id", id))));
      return Page.of(
          found.stream().filter(this::selects).<JudgedRecord>map(record -> record).toList(), null);
    }
    Span all = subject == null ? Keyspace.Family.BUFFER.all() : timesOf(subject);
    Bytes position = query.cursor() == null ? null : cursors.decodeKey(query.cursor());
    List<JudgedRecord> items = new ArrayList<>();
    long bytes = 0;
    for (int scans = 1; ; scans++) {
      Span rest =
          position == null
              ? all
              : query.isDescending() ? all.before(position) : all.after(position);
      Found found =
          view.scan(rest, query.isDescending(), scans == 1 ? size : PageSize.MAX, PageSize.BYTES);
      for (Found.Item item : found.items()) {
        BufferedRecord record = BufferedRecord.decode(item);
        if (selects(record)) {
          if (items.size() == size || bytes >= PageSize.BYTES) {
            return Page.of(items, cursors.encodeKey(requireNonNull(position)));
          }
          items.add(record);
          bytes += item.value().length();
        }
        position = item.slot().key();
      }
      if (!found.more()) {
        return Page.of(items, null);
      }
      position = leap(found.items().get(found.items().size() - 1).slot());
      if (items.size() == size || scans == SCANS) {
        return Page.of(items, cursors.encodeKey(position));
      }
    }
  }

  private Span timesOf(String name) {
    return TelemetryKeys.records(name, from)
        .through(TelemetryKeys.record(name, to, Long.MAX_VALUE));
  }

  /**
   * The key after which the next scan starts. Skips a subject's readings that are outside the time
   * range.
   */
  private Bytes leap(Slot last) {
    String name = TelemetryKeys.subjectIn(last);
    long time = TelemetryKeys.timeIn(last);
    if (from <= time && time <= to) {
      return last.key();
    }
    if (query.isDescending()) {
      return TelemetryKeys.record(name, time > to ? to : Long.MIN_VALUE, Long.MAX_VALUE).key();
    }
    return TelemetryKeys.record(name, time < from ? from : Long.MAX_VALUE, 0).key();
  }

  private boolean selects(BufferedRecord record) {
    Ruling ruling = record.judgement();
    return from <= ruling.time()
        && ruling.time() <= to
        && (subject == null || subject.equals(ruling.subjectKey()))
        && (query.verdicts().isEmpty() || query.verdicts().contains(ruling.verdict()));
  }
}
