package dev.varve.rollout.internal.node;

import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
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
record Digests(Map<Integer, Long> byColumn, boolean unsent) {
  static long of(@Nullable Object value) {
    return Hash.of(RowEvent.value(new Packer(), value).toBytes()).leadingLong();
  }

  byte[] encode() {
    Packer out = new Packer().flag(unsent);
    byColumn.forEach((id, digest) -> out.count(id).fixed(digest));
    return out.toBytes();
  }

  static Digests decode(byte[] stored) {
    Unpacker in = Unpacker.of(stored, "a row's digests");
    boolean unsent = in.flag();
    Map<Integer, Long> byColumn = new HashMap<>();
    while (in.hasMore()) {
      byColumn.put(in.smallCount(), in.fixed());
    }
    return new Digests(byColumn, unsent);
  }
}
