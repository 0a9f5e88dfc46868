package dev.varve.records.internal;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.internal.Misfit;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;

/**
 * A row's entry in one index. Its value is the row's primary key.
 *
 * @param exclusive whether the entry's key omits the primary key, as in a unique index, so that
 *     only one row can have it
 */
record IndexEntry(Layout.LiveIndex index, Slot slot, boolean exclusive) {
  static IndexEntry of(TableState table, Layout.LiveIndex index, Values values, Bytes primaryKey) {
    Bytes indexed = values.ordered(index.positions());
    boolean exclusive =
        index.unique()
            && index.positions().stream().allMatch(position -> values.get(position) != null);
    return new IndexEntry(
        index,
        Keyspace.index(table.id(), index.id()).plus(exclusive ? indexed : indexed.plus(primaryKey)),
        exclusive);
  }

  /** An entry that is about to be written, so must be within the limit. */
  static IndexEntry checked(
      TableState table, Layout.LiveIndex index, Values values, Bytes primaryKey) {
    IndexEntry entry = of(table, index, values, primaryKey);
    int parts =
        index.positions().size() + (entry.exclusive ? 0 : table.live().keyPositions().size());
    Bytes own = entry.slot.key().from(Keyspace.index(table.id(), index.id()).key().length());
    try {
      RowInput.withinLimit(own, parts, "its entry in index " + index.name());
    } catch (Misfit misfit) {
      throw misfit.with("index", index.name());
    }
    return entry;
  }
}
