package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.spi.VarveLimits;
import dev.varve.storage.internal.AuditKeys;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.StoredVersion;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.util.List;

/** Marks the keys of dropped tables and indexes, and deletes them in bounded batches. */
final class DroppedKeySweeper {
  private static final int BATCH_KEYS = 2_000;

  private DroppedKeySweeper() {}

  /** Marks an index's keys for deletion, or the whole table's if {@code indexId} is 0. */
  static void markForSweep(WritableTenantView keys, int tableId, int indexId) {
    keys.put(
        Keyspace.garbage(tableId, indexId),
        new ByteWriter().count(tableId).count(indexId).toChecksummedBytes());
  }

  /** Removes one batch, and tells whether there was anything to do. */
  static boolean sweepBatch(WritableTenantView keys) {
    List<ScanPage.Item> marks = keys.scan(Keyspace.Family.GARBAGE.all(), false, 1, 1).items();
    if (marks.isEmpty()) {
      return false;
    }
    ByteReader in =
        ByteReader.checksummed(marks.get(0).value().array(), "the mark of a dropped table");
    int tableId = in.smallCount();
    int indexId = in.smallCount();
    if (indexId == 0 && StoredVersion.deleteSome(keys, AuditKeys.versions(tableId).prefixSpan())) {
      return true;
    }
    List<TypedKey> starts =
        indexId == 0
            ? List.of(Keyspace.rows(tableId), Keyspace.indexes(tableId))
            : List.of(Keyspace.index(tableId, indexId));
    for (TypedKey start : starts) {
      ScanPage batch = keys.scan(start.prefixSpan(), false, BATCH_KEYS, 2 * VarveLimits.MIB);
      if (batch.more()) {
        keys.clear(start.prefixSpan().through(batch.lastKey()));
        return true;
      }
      keys.clear(start.prefixSpan());
    }
    keys.delete(marks.get(0).typedKey());
    return true;
  }
}
