package dev.varve.telemetry.internal.buffer;

import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.VarveException;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TenantView;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the days whose readings have expired. Only ledger entries are trusted, so a reading that
 * was removed in any other way cannot pass for an expired one.
 */
public final class ExpiredDays {
  private final NavigableMap<Long, Long> lastEntryByDay = new TreeMap<>();
  private long readThrough;
  private long firstKept;

  /** Tracks the expiries recorded after ledger entry {@code after}. */
  public ExpiredDays(long after) {
    readThrough = after;
  }

  /**
   * Appends a ledger entry saying that readings of this day were deleted, and whether the day is
   * now empty.
   */
  public static void record(CommitContext commit, long day, long records, boolean complete) {
    long seq =
        commit.record(
            EventType.BUFFER_PARTITION_DROPPED,
            Map.of(
                "day",
                LocalDate.ofEpochDay(day).toString(),
                "records",
                records,
                "complete",
                complete));
    commit.keys().append(TelemetryKeys.drop(seq), new byte[0]);
  }

  /** Reads the next page of expiries, and returns whether more may follow. */
  public boolean catchUp(TenantView view) {
    firstKept = new LedgerEntryReader(view).firstKept();
    ScanPage page =
        view.scan(
            Keyspace.Family.BUFFER_DROP.all().after(TelemetryKeys.drop(readThrough).key()),
            false,
            PageSize.MAX,
            PageSize.BYTES);
    List<Long> seqs =
        page.items().stream().map(item -> TelemetryKeys.lastNumberIn(item.typedKey())).toList();
    if (!seqs.isEmpty()) {
      for (LedgerEntry entry : new LedgerEntryReader(view).getAll(seqs)) {
        if (entry != null && entry.eventType().equals(EventType.BUFFER_PARTITION_DROPPED.name())) {
          dayIn(entry).ifPresent(day -> lastEntryByDay.put(day.toEpochDay(), entry.seq()));
        }
      }
      readThrough = seqs.get(seqs.size() - 1);
    }
    return page.more();
  }

  private static Optional<LocalDate> dayIn(LedgerEntry entry) {
    try {
      return JsonReader.parse(entry.payloadJson()) instanceof Map<?, ?> payload
              && payload.get("day") instanceof String day
          ? Optional.of(LocalDate.parse(day))
          : Optional.empty();
    } catch (VarveException | DateTimeParseException unreadable) {
      return Optional.empty();
    }
  }

  /**
   * Describes an expiry, after ledger entry {@code seq}, of a day between these times; null if
   * there was none.
   */
  public @Nullable String since(long seq, long from, long to) {
    for (Map.Entry<Long, Long> drop :
        lastEntryByDay
            .subMap(BufferedReading.dayOf(from), true, BufferedReading.dayOf(to), true)
            .descendingMap()
            .entrySet()) {
      if (drop.getValue() > seq) {
        return "entry "
            + drop.getValue()
            + " dropped the records of "
            + LocalDate.ofEpochDay(drop.getKey());
      }
    }
    // The entry of a later expiry can have expired only if this entry has too.
    return seq < firstKept ? "its own ledger entry expired meanwhile" : null;
  }
}
