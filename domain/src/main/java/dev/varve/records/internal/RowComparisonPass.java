package dev.varve.records.internal;

import dev.varve.catalog.internal.GenerationColumns;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Compares the rows whose key digests are in one range with the ledger. It reads the ledger newest
 * first, so the first write that it meets for a key is the one that the row must match. It then
 * scans the tables for rows whose keys it has not met.
 */
final class RowComparisonPass {
  /** A fetch reads the first piece of each row, of at most 100 KB, so it fits a small heap. */
  private static final int ROWS_PER_FETCH = 128;

  /**
   * The digests from {@code low} to {@code high}, both included.
   *
   * @param comparedFrom an earlier pass has compared the writes of this entry and all later ones
   */
  record DigestRange(long low, long high, long comparedFrom) {}

  private record LastWrite(
      RecordedWrite write, ComparedTables.KeyFormat format, Bytes key, long digest) {}

  private final LedgerWindow window;
  private final ComparedTables tables;
  private final IntegrityCheck.CheckReporter report;
  private final RowDifferences differences;
  private final KeyDigestSet met = new KeyDigestSet();
  private final List<LastWrite> waiting = new ArrayList<>();
  private DigestRange range;

  RowComparisonPass(
      LedgerWindow window,
      ComparedTables tables,
      DigestRange range,
      IntegrityCheck.CheckReporter report) {
    this.window = window;
    this.tables = tables;
    this.range = range;
    this.report = report;
    differences = new RowDifferences(window, tables, this::covers, report);
  }

  /** Returns the parts of the range that it left to other passes. */
  List<DigestRange> run(int maxKeys) {
    List<DigestRange> left = new ArrayList<>();
    boolean readAll =
        window.readBackwards(
            page -> {
              page.forEach(change -> RecordedWrite.in(change).forEach(this::take));
              compareWaiting();
              differences.flush();
              while (met.size() > maxKeys) {
                left.add(halveRange(page.get(page.size() - 1).seq()));
              }
            });
    window
        .tenant()
        .reader()
        .walk(Keyspace.Family.TABLE.all())
        .forEach(item -> findUnrecorded(Keyspace.nameIn(item.typedKey()), readAll));
    return left;
  }

  private boolean covers(long digest) {
    return digest >= range.low() && digest <= range.high();
  }

  private DigestRange halveRange(long lastCompared) {
    long middle = range.low() + (range.high() - range.low()) / 2;
    DigestRange upper =
        new DigestRange(middle + 1, range.high(), Math.min(lastCompared, range.comparedFrom()));
    range = new DigestRange(range.low(), middle, range.comparedFrom());
    met.removeAbove(middle);
    return upper;
  }

  private void take(RecordedWrite write) {
    ComparedTables.KeyFormat format =
        tables.wasDroppedAfter(write.table(), write.seq()) ? null : tables.keyFormat(write.table());
    Bytes key = format == null ? null : write.storedKey(format.types());
    if (format == null || key == null) {
      return;
    }
    long digest = KeyDigestSet.digest(write.table(), key);
    if (covers(digest) && met.add(digest) && write.seq() < range.comparedFrom()) {
      waiting.add(new LastWrite(write, format, key, digest));
    }
  }

  private void compareWaiting() {
    for (int next = 0; next < waiting.size(); ) {
      List<TypedKey> keys =
          waiting.subList(next, Math.min(waiting.size(), next + ROWS_PER_FETCH)).stream()
              .map(last -> Keyspace.rows(last.format().tableId()).plus(last.key()))
              .toList();
      for (Bytes row : window.read(view -> fetch(view, keys))) {
        compare(waiting.get(next++), row);
      }
    }
    waiting.clear();
  }

  /** The first rows, up to a size in bytes. */
  private static List<@Nullable Bytes> fetch(TenantView view, List<TypedKey> keys) {
    IntFunction<@Nullable Bytes> stored = view.getEach(keys);
    List<@Nullable Bytes> rows = new ArrayList<>();
    for (long bytes = 0; rows.size() < keys.size() && bytes < 4L * VarveLimits.MIB; ) {
      Bytes row = stored.apply(rows.size());
      rows.add(row);
      bytes += row == null ? 0 : row.length();
    }
    return rows;
  }

  private void compare(LastWrite last, @Nullable Bytes row) {
    RecordedWrite write = last.write();
    long generation = row == null ? 0 : generationOf(row);
    String difference = null;
    if (row == null) {
      difference =
          write.hash() == null ? null : "is missing, but ledger entry " + write.seq() + " wrote it";
    } else if (write.hash() == null) {
      difference = "exists, but ledger entry " + write.seq() + " deleted it";
    } else if (generation != 0 && (generation != write.generation() || hashDiffers(write, row))) {
      difference = "is not what ledger entry " + write.seq() + " wrote";
    }
    if (difference != null) {
      String how = difference;
      differences.add(
          write.table(),
          last.digest(),
          generation,
          () -> write.describeKey(last.format().types()) + " " + how);
    }
  }

  private boolean hashDiffers(RecordedWrite write, Bytes row) {
    GenerationColumns columns = tables.columns(write.table(), write.generation());
    if (columns != null && RowCodec.asWritten(columns, row).etag().equals(write.hash())) {
      return false;
    } else if (columns != null && columns.exact()) {
      return true;
    }
    report.uncovered("rows", 1);
    return false;
  }

  /** 0 if the row is damaged, which {@link RowIntegrityCheck} reports. */
  private static long generationOf(Bytes row) {
    try {
      return RowCodec.generation(row);
    } catch (VarveException damaged) {
      return 0;
    }
  }

  private void findUnrecorded(String table, boolean readAll) {
    ComparedTables.KeyFormat format = tables.keyFormat(table);
    if (format == null) {
      return;
    }
    TypedKey start = Keyspace.rows(format.tableId());
    for (KeySpan rest = start.prefixSpan(); rest != null; ) {
      KeySpan span = rest;
      ScanPage page = window.read(view -> view.scan(span, false, PageSize.MAX, PageSize.BYTES));
      long uncovered = 0;
      for (ScanPage.Item item : page.items()) {
        Bytes key = item.typedKey().key().from(start.key().length());
        long digest = KeyDigestSet.digest(table, key);
        long generation = covers(digest) && !met.contains(digest) ? generationOf(item.value()) : 0;
        if (generation != 0 && readAll && tables.hasAllWrites(table, generation)) {
          differences.add(
              table,
              digest,
              generation,
              () ->
                  tables.describeKey(table, key, item.value())
                      + " exists, but no ledger entry wrote it");
        } else if (generation != 0) {
          uncovered++;
        }
      }
      differences.flush();
      report.uncovered("rows", uncovered);
      rest = page.more() ? span.after(page.lastKey()) : null;
    }
  }
}
