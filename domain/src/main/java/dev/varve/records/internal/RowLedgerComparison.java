package dev.varve.records.internal;

import dev.varve.catalog.internal.TableStateReader;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Holds each row of a {@code keys} table, and the absence of each deleted row, to the last ledger
 * entry that wrote its key.
 *
 * <p>That takes a digest of each key in memory. When the digests would pass their limit, a {@link
 * RowComparisonPass} leaves half of them to another pass.
 */
public final class RowLedgerComparison implements LedgerComparison {

  private final LedgerWindow window;
  private final ComparedTables tables;
  private final int keysPerPass;

  /** Uses at most a quarter of the heap. */
  public RowLedgerComparison(LedgerWindow window, TableStateReader tables) {
    this(window, tables, KeyDigestSet.capacity());
  }

  RowLedgerComparison(LedgerWindow window, TableStateReader tables, int keysPerPass) {
    this.window = window;
    this.tables = new ComparedTables(window, tables);
    this.keysPerPass = keysPerPass;
  }

  @Override
  public void take(RecordedChange change) {
    tables.take(change);
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    Deque<RowComparisonPass.DigestRange> ranges = new ArrayDeque<>();
    ranges.add(new RowComparisonPass.DigestRange(0, Long.MAX_VALUE, Long.MAX_VALUE));
    while (!ranges.isEmpty()) {
      ranges.addAll(
          new RowComparisonPass(window, tables, ranges.remove(), report).run(keysPerPass));
    }
  }
}
