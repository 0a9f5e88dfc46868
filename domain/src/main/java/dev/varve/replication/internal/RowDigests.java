package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.rollout.internal.RowEvent;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A digest of each value of a row, as last sent to or received from the stream. Comparing the row
 * with it shows what a write changed, even a write that no trigger saw.
 *
 * @param byColumn by id. A column that is newer than the row's last write has none.
 * @param unsent whether the row is from before the first start, and has never been in an event
 */
record RowDigests(Map<Integer, Long> byColumn, boolean unsent) {
  static long of(@Nullable Object value) {
    return Hash.of(RowEvent.value(new ByteWriter(), value).toBytes()).leadingLong();
  }

  byte[] encode() {
    ByteWriter out = new ByteWriter().flag(unsent);
    byColumn.forEach((id, digest) -> out.count(id).fixed(digest));
    return out.toBytes();
  }

  static RowDigests decode(byte[] stored) {
    ByteReader in = ByteReader.of(stored, "a row's digests");
    boolean unsent = in.flag();
    Map<Integer, Long> byColumn = new HashMap<>();
    while (in.hasMore()) {
      byColumn.put(in.smallCount(), in.fixed());
    }
    return new RowDigests(byColumn, unsent);
  }
}
