package dev.varve.ledger.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerQuery;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads one page of the entries that match a query. A ledger's times never go back, so a range of
 * times is found by binary search. The other conditions are tested on a bounded number of entries
 * for each page, which may therefore be short or empty.
 */
final class LedgerPageReader {
  private static final int MAX_TESTED = 4_096;

  private final LedgerQuery query;
  private final LedgerEntryFilter filter;
  private final CursorCodec cursors;
  private final int pageSize;

  LedgerPageReader(String tenant, LedgerQuery query) {
    if (query.from() < 0 || query.to() < 0) {
      throw Errors.invalid("list the ledger", "a bound is negative", "Entries are numbered from 1");
    }
    this.query = query;
    filter = new LedgerEntryFilter(query);
    pageSize = PageSize.of(query.pageSize());
    // The times are left out, since "the last hour" starts later with each request.
    cursors =
        filter.acceptsAll() && !query.isDescending()
            ? new CursorCodec("ledger", tenant, query.from(), query.to())
            : new CursorCodec(
                "ledger", tenant, query.from(), query.to(), filter, query.isDescending());
  }

  Page<LedgerEntry> read(TenantView view) {
    SeqRange range = withinTimes(view, unread(LedgerHead.read(view)));
    if (range.isEmpty()) {
      return Page.of(List.of(), null);
    }
    ScanPage scanned =
        view.scan(
            Keyspace.ledger(range.first()).through(Keyspace.ledger(range.last())),
            query.isDescending(),
            filter.acceptsAll() ? pageSize : MAX_TESTED,
            PageSize.BYTES);
    List<LedgerEntry> matches = new ArrayList<>();
    long lastTested = 0;
    for (ScanPage.Item item : scanned.items()) {
      lastTested = Keyspace.seqIn(item.typedKey());
      LedgerEntry entry = StoredLedgerEntry.decode(item.value()).toEntry(lastTested);
      if (filter.test(entry)) {
        matches.add(entry);
      }
      if (matches.size() == pageSize) {
        break;
      }
    }
    long next = lastTested + (query.isDescending() ? -1 : 1);
    boolean more = (scanned.more() || matches.size() == pageSize) && range.contains(next);
    return Page.of(matches, more ? cursors.encode(new ByteWriter().count(next)) : null);
  }

  /** The stored entries that the query's numbers select, from the cursor on. */
  private SeqRange unread(LedgerHead head) {
    long first = Math.max(query.from(), head.expired() + 1);
    long last = Math.min(query.to(), head.size());
    String cursor = query.cursor();
    if (cursor == null) {
      return new SeqRange(first, last);
    }
    long next = cursors.decode(cursor, ByteReader::count);
    if (query.isDescending()) {
      return new SeqRange(first, Math.min(next, last));
    } else if (next <= head.expired()) {
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          "list the ledger",
          "the next entries expired while it was being read",
          "Start again");
    }
    return new SeqRange(next, last);
  }

  private SeqRange withinTimes(TenantView view, SeqRange range) {
    Instant since = query.since();
    Instant until = query.until();
    return new SeqRange(
        since == null ? range.first() : firstAtOrAfter(view, range, since.getEpochSecond()),
        until == null ? range.last() : firstAtOrAfter(view, range, until.getEpochSecond() + 1) - 1);
  }

  /** The first entry of a range that is not before this second, or else the one after the range. */
  private static long firstAtOrAfter(TenantView view, SeqRange range, long second) {
    long low = range.first();
    long high = range.last() + 1;
    while (low < high) {
      long middle = (low + high) >>> 1;
      Bytes stored = view.get(Keyspace.ledger(middle));
      if (stored == null) {
        throw Errors.corrupt("list the ledger by time", "entry " + middle + " is missing");
      } else if (StoredLedgerEntry.decode(stored).toEntry(middle).eventAt() < second) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Entries by number, with both ends included. */
  private record SeqRange(long first, long last) {
    boolean isEmpty() {
      return first > last;
    }

    boolean contains(long seq) {
      return first <= seq && seq <= last;
    }
  }
}
