package dev.varve.telemetry.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TenantReader;
import dev.varve.telemetry.internal.buffer.BufferedReading;
import java.util.Iterator;
import java.util.Objects;

/**
 * Looks at the stored readings from their own side, which a replay of the ledger does not: it finds
 * a reading that the tenant should not have, or whose entry was expired early.
 */
public final class ReadingsLedgerComparison implements LedgerComparison {
  private final LedgerWindow window;
  private long firstEntry = Long.MAX_VALUE;

  public ReadingsLedgerComparison(LedgerWindow window) {
    this.window = window;
  }

  @Override
  public void take(RecordedChange change) {
    firstEntry = Math.min(firstEntry, change.seq());
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    TenantReader reader = window.tenant().reader();
    Bytes head = reader.get(Keyspace.HEAD);
    long stored = 0;
    long expired = 0;
    for (Iterator<ScanPage.Item> items = reader.walk(Keyspace.Family.BUFFER.all()).iterator();
        items.hasNext();
        stored++) {
      ScanPage.Item item = items.next();
      long seq = TelemetryKeys.lastNumberIn(item.typedKey());
      if (seq < firstEntry) {
        expired++;
        report.attempt(() -> requireOld(BufferedReading.decode(item), seq, report));
      }
    }
    report.uncovered("readings", expired);
    // The count holds only if nothing was written meanwhile. Replay names a missing reading, unless
    // its entry has expired.
    long expected = LedgerHeads.usage(head).readings();
    if ((stored > expected || (stored < expected && !window.isComplete()))
        && Objects.equals(head, reader.get(Keyspace.HEAD))) {
      report.problem("The tenant has " + stored + " readings, and counts " + expected + ".");
    }
  }

  private void requireOld(BufferedReading reading, long seq, IntegrityCheck.CheckReporter report) {
    if (!window.mayHaveExpired(reading.arrivedAt())) {
      report.problem(
          "Ledger entry "
              + seq
              + " was expired early: its reading arrived at "
              + reading.arrivedAt()
              + ".");
    }
  }
}
