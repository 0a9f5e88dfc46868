package dev.varve.telemetry.internal.replay;

import dev.varve.error.VarveException;
import dev.varve.telemetry.internal.buffer.BufferedRecord;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.tenancy.internal.Found;
import org.jspecify.annotations.Nullable;

/**
 * A stored reading, decoded for re-evaluation. Both components are null if the stored bytes are
 * damaged.
 *
 * @param record null if the reading is damaged
 * @param tree its measurement
 */
record Witness(@Nullable BufferedRecord record, @Nullable Object tree) {
  static Witness of(Found.Item item) {
    try {
      BufferedRecord record = BufferedRecord.decode(item);
      return new Witness(record, record.tree());
    } catch (VarveException damaged) {
      return new Witness(null, null);
    }
  }

  /** How the reading differs from its ledger entry; null if it does not. */
  @Nullable String objection(VerdictEntry entry) {
    return record == null ? "the buffered record is damaged" : entry.objection(record);
  }
}
