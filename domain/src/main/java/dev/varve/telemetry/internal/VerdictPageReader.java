package dev.varve.telemetry.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.EpochMicros;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.VerdictQuery;
import dev.varve.telemetry.internal.buffer.BufferedReading;
import dev.varve.telemetry.spi.JudgementValue;
import dev.varve.telemetry.spi.TelemetryNames;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads one page of the readings and verdicts that a {@link VerdictQuery} selects. */
final class VerdictPageReader {
  /** A page ends after so many scans, however few readings passed the filter. */
  private static final int SCANS = 8;

  private final VerdictQuery query;
  private final @Nullable String subject;
  private final long from;
  private final long to;
  private final int size;
  private final CursorCodec cursors;

  VerdictPageReader(String tenant, VerdictQuery query) {
    this.query = query;
    String named = query.subject();
    subject = named == null ? null : TelemetryNames.subjectKey(checked("subject", named));
    // Rounded inwards, since readings are kept to the microsecond.
    from =
        Optional.ofNullable(query.from())
            .map(time -> micros(time) + (time.equals(time.truncatedTo(ChronoUnit.MICROS)) ? 0 : 1))
            .orElse(Long.MIN_VALUE);
    to = Optional.ofNullable(query.to()).map(VerdictPageReader::micros).orElse(Long.MAX_VALUE);
    size = PageSize.of(query.pageSize());
    cursors =
        new CursorCodec(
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
      return TelemetryNames.checked(role, text);
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("list verdicts");
    }
  }

  /** A bound far outside the years that readings have is as good as one just outside them. */
  private static long micros(Instant time) {
    long far = 1L << 40;
    return EpochMicros.of(
        Instant.ofEpochSecond(
            Math.max(-far, Math.min(far, time.getEpochSecond())), time.getNano()));
  }

  /** The buffered readings that have these {@link TelemetryKeys#recordId} keys. */
  static List<BufferedReading> byId(TenantView view, List<TypedKey> ids) {
    List<TypedKey> slots = new ArrayList<>();
    for (Bytes key : view.getAll(ids)) {
      if (key != null) {
        slots.add(new TypedKey(Keyspace.Family.BUFFER, key));
      }
    }
    List<@Nullable Bytes> stored = view.getAll(slots);
    List<BufferedReading> records = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      Bytes value = stored.get(i);
      if (value == null) {
        throw Errors.corrupt(
            "read a telemetry record", "its id is known, but it is missing from the buffer");
      }
      records.add(BufferedReading.decode(new ScanPage.Item(slots.get(i), value)));
    }
    return records;
  }

  Page<JudgedRecord> page(TenantView view) {
    view.requireTenant();
    String id = query.id();
    if (id != null) {
      List<BufferedReading> found = byId(view, List.of(TelemetryKeys.recordId(checked("id", id))));
      return Page.of(
          found.stream().filter(this::selects).map(BufferedReading::toResult).toList(), null);
    }
    KeySpan all = subject == null ? Keyspace.Family.BUFFER.all() : timesOf(subject);
    Bytes position = query.cursor() == null ? null : cursors.decodeKey(query.cursor());
    List<JudgedRecord> items = new ArrayList<>();
    long bytes = 0;
    for (int scans = 1; ; scans++) {
      KeySpan rest =
          position == null
              ? all
              : query.isDescending() ? all.before(position) : all.after(position);
      ScanPage scanPage =
          view.scan(rest, query.isDescending(), scans == 1 ? size : PageSize.MAX, PageSize.BYTES);
      for (ScanPage.Item item : scanPage.items()) {
        BufferedReading record = BufferedReading.decode(item);
        if (selects(record)) {
          if (items.size() == size || bytes >= PageSize.BYTES) {
            return Page.of(items, cursors.encodeKey(requireNonNull(position)));
          }
          items.add(record.toResult());
          bytes += item.value().length();
        }
        position = item.typedKey().key();
      }
      if (!scanPage.more()) {
        return Page.of(items, null);
      }
      position = nextScanKey(scanPage.items().get(scanPage.items().size() - 1).typedKey());
      if (items.size() == size || scans == SCANS) {
        return Page.of(items, cursors.encodeKey(position));
      }
    }
  }

  private KeySpan timesOf(String name) {
    return TelemetryKeys.records(name, from)
        .through(TelemetryKeys.record(name, to, Long.MAX_VALUE));
  }

  /**
   * The key after which the next scan starts. Skips a subject's readings that are outside the time
   * range.
   */
  private Bytes nextScanKey(TypedKey last) {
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

  private boolean selects(BufferedReading record) {
    JudgementValue judgementValue = record.judgement();
    return from <= judgementValue.time()
        && judgementValue.time() <= to
        && (subject == null || subject.equals(judgementValue.subjectKey()))
        && (query.verdicts().isEmpty() || query.verdicts().contains(judgementValue.verdict()));
  }
}
