package dev.varve.records.internal;

import dev.varve.catalog.internal.CatalogLedgerComparison;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LaterEntries;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.Supplier;

/**
 * Collects rows that differ from a {@link LedgerWindow}, and reports those that no writer has
 * changed since the window ended.
 */
final class RowDifferences {
  private record DifferingRow(String table, long digest, long generation, Supplier<String> text) {}

  private final ComparedTables tables;
  private final LongPredicate wanted;
  private final IntegrityCheck.CheckReporter report;
  private final LaterEntries later;
  private final List<DifferingRow> found = new ArrayList<>();
  private final KeyDigestSet writtenLater = new KeyDigestSet();
  private final Set<String> replacedLater = new HashSet<>();
  private final Map<String, Long> firstLaterGeneration = new HashMap<>();

  /** {@code wanted} accepts the digests of all the rows that will be added. */
  RowDifferences(
      LedgerWindow window,
      ComparedTables tables,
      LongPredicate wanted,
      IntegrityCheck.CheckReporter report) {
    this.tables = tables;
    this.wanted = wanted;
    this.report = report;
    later = new LaterEntries(window, this::takeLater);
  }

  /**
   * Adds a row that has been read.
   *
   * @param generation the generation that wrote the stored row, or 0 if there is none
   * @param text the row's key, and how the row differs
   */
  void add(String table, long digest, long generation, Supplier<String> text) {
    found.add(new DifferingRow(table, digest, generation, text));
  }

  void flush() {
    boolean known = found.isEmpty() || later.catchUp();
    for (DifferingRow row : found) {
      // A later generation may have another primary key, and so digests that do not compare.
      if (!known
          || writtenLater.contains(row.digest())
          || replacedLater.contains(row.table())
          || row.generation() >= firstLaterGeneration.getOrDefault(row.table(), Long.MAX_VALUE)) {
        report.changedMeanwhile(1);
      } else {
        report.problem("In table " + row.table() + ", the row " + row.text().get() + ".");
      }
    }
    found.clear();
  }

  private void takeLater(RecordedChange change) {
    if (change.is(EventType.TABLE_CREATED, EventType.TABLE_DROPPED)) {
      replacedLater.add(change.payload().text("table"));
    } else if (CatalogLedgerComparison.addsGeneration(change)) {
      firstLaterGeneration.putIfAbsent(change.payload().text("table"), change.count("generation"));
    }
    for (RecordedWrite write : RecordedWrite.in(change)) {
      ComparedTables.KeyFormat format = tables.keyFormat(write.table());
      Bytes key = format == null ? null : write.storedKey(format.types());
      long digest = key == null ? 0 : KeyDigestSet.digest(write.table(), key);
      if (digest != 0 && wanted.test(digest)) {
        writtenLater.add(digest);
      }
    }
  }
}
