package dev.varve.records.internal;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Limits;
import dev.varve.error.internal.Misfit;
import java.util.ArrayList;
import java.util.List;

/**
 * A row encoded for a put, with its index entries, hash and size. Usually computed before the
 * commit.
 */
record RowImage(Values values, Bytes stored, List<IndexEntry> entries, String hash, long size) {
  static RowImage of(TableState table, Values values, Bytes key) {
    Layout layout = table.live();
    long size = 0;
    for (int position = 0; position < layout.columns().size(); position++) {
      size += StoredValues.size(values.get(position));
    }
    if (size > Limits.ROW_BYTES) {
      throw new Misfit(
          ErrorCode.TOO_LARGE,
          "it has " + size + " bytes, past the row limit of 1 MiB",
          "Split it, or keep its large values elsewhere");
    }
    List<IndexEntry> entries = new ArrayList<>();
    for (Layout.LiveIndex index : layout.indexes()) {
      entries.add(IndexEntry.checked(table, index, values, key));
      size += entries.get(entries.size() - 1).slot().key().length();
    }
    return new RowImage(
        values,
        Bytes.wrap(RowCodec.encode(table, values)),
        entries,
        values.project(layout.projection()).etag(),
        size + key.length());
  }
}
