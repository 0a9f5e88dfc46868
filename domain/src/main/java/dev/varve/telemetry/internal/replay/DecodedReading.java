package dev.varve.telemetry.internal.replay;

import dev.varve.error.VarveException;
import dev.varve.storage.internal.ScanPage;
import dev.varve.telemetry.internal.buffer.BufferedReading;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import org.jspecify.annotations.Nullable;

/**
 * A stored reading, decoded for re-evaluation. Both components are null if the stored bytes are
 * damaged.
 *
 * @param record null if the reading is damaged
 * @param tree its measurement
 */
record DecodedReading(@Nullable BufferedReading record, @Nullable Object tree) {
  static DecodedReading of(ScanPage.Item item) {
    try {
      BufferedReading record = BufferedReading.decode(item);
      return new DecodedReading(record, record.tree());
    } catch (VarveException damaged) {
      return new DecodedReading(null, null);
    }
  }

  /** How the reading differs from its ledger entry; null if it does not. */
  @Nullable String mismatch(VerdictEntry entry) {
    return record == null ? "the buffered record is damaged" : entry.mismatch(record);
  }
}
