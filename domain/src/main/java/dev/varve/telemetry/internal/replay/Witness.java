package dev.varve.telemetry.internal.replay;

import dev.varve.error.VarveException;
import dev.varve.telemetry.internal.buffer.BufferedRecord;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.tenancy.internal.Found;
import org.jspecify.annotations.Nullable;

/**
 * A buffered record as replay finds it, which may be damaged.
 *
 * @param record null if it is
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

  /** How it differs from what its entry says; null if it does not. */
  @Nullable String objection(VerdictEntry entry) {
    return record == null ? "the buffered record is damaged" : entry.objection(record);
  }
}
