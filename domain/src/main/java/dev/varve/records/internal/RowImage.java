package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import java.util.ArrayList;
import java.util.List;

/**
 * A row encoded for a put, with its index entries, hash and size. Usually computed before the
 * commit.
 */
record RowImage(RowValues values, Bytes stored, List<IndexEntry> entries, String hash, long size) {
  static RowImage of(TableState table, RowValues values, Bytes key) {
    RowLayout layout = table.live();
    LayoutRules.completeWrite(layout, values);
    long size = 0;
    for (int position = 0; position < layout.storedColumns(); position++) {
      size += StoredValues.size(values.get(position));
    }
    if (size > VarveLimits.ROW_BYTES) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE,
          "it has " + size + " bytes, past the row limit of 1 MiB",
          "Split it, or keep its large values elsewhere");
    }
    List<IndexEntry> entries = new ArrayList<>();
    for (RowLayout.LiveIndex index : layout.indexes()) {
      entries.add(IndexEntry.checked(table, index, values, key));
      size += entries.get(entries.size() - 1).typedKey().key().length();
    }
    return new RowImage(
        values,
        Bytes.wrap(RowCodec.encode(table, values)),
        entries,
        values.project(layout.projection()).etag(),
        size + key.length());
  }
}
