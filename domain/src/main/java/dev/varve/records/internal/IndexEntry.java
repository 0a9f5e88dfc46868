package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TypedKey;

/**
 * A row's entry in one index. Its value is the row's primary key.
 *
 * @param exclusive whether the entry's key omits the primary key, as in a unique index, so that
 *     only one row can have it
 */
record IndexEntry(RowLayout.LiveIndex index, TypedKey typedKey, boolean exclusive) {
  static IndexEntry of(
      TableState table, RowLayout.LiveIndex index, RowValues values, Bytes primaryKey) {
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
      TableState table, RowLayout.LiveIndex index, RowValues values, Bytes primaryKey) {
    IndexEntry entry = of(table, index, values, primaryKey);
    int parts =
        index.positions().size() + (entry.exclusive ? 0 : table.live().keyPositions().size());
    Bytes own = entry.typedKey.key().from(Keyspace.index(table.id(), index.id()).key().length());
    try {
      RowInput.withinLimit(own, parts, "its entry in index " + index.name());
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.with("index", index.name());
    }
    return entry;
  }
}
