package dev.varve.catalog.internal;

import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.internal.Limits;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantWrite;
import java.util.List;

/** Marks the keys of dropped tables and indexes, and deletes them in bounded batches. */
final class Garbage {
  private static final int BATCH_KEYS = 2_000;

  private Garbage() {}

  /** Marks an index's keys for deletion, or the whole table's if {@code indexId} is 0. */
  static void leave(TenantWrite keys, int tableId, int indexId) {
    keys.put(
        Keyspace.garbage(tableId, indexId), new Packer().count(tableId).count(indexId).sealed());
  }

  /** Removes one batch, and tells whether there was anything to do. */
  static boolean sweepBatch(TenantWrite keys) {
    List<Found.Item> marks = keys.scan(Keyspace.Family.GARBAGE.all(), false, 1, 1).items();
    if (marks.isEmpty()) {
      return false;
    }
    Unpacker in = Unpacker.sealed(marks.get(0).value().array(), "the mark of a dropped table");
    int tableId = in.smallCount();
    int indexId = in.smallCount();
    List<Slot> starts =
        indexId == 0
            ? List.of(Keyspace.rows(tableId), Keyspace.indexes(tableId))
            : List.of(Keyspace.index(tableId, indexId));
    for (Slot start : starts) {
      Found batch = keys.scan(start.below(), false, BATCH_KEYS, 2 * Limits.MIB);
      if (batch.more()) {
        keys.clear(start.below().through(batch.lastKey()));
        return true;
      }
      keys.clear(start.below());
    }
    keys.delete(marks.get(0).slot());
    return true;
  }
}
