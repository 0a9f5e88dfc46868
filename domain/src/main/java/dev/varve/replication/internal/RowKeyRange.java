package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.rollout.internal.RowEvent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows between two primary keys, in SQLite's order.
 *
 * @param after null for the table's start
 * @param through null for its end
 */
record RowKeyRange(@Nullable List<Object> after, @Nullable List<Object> through) {
  static final RowKeyRange ALL = new RowKeyRange(null, null);

  ByteWriter encode(ByteWriter out) {
    writeKey(out, after == null ? List.of() : after);
    return writeKey(out, through == null ? List.of() : through);
  }

  static RowKeyRange decode(ByteReader in) {
    List<Object> after = readKey(in);
    List<Object> through = readKey(in);
    return new RowKeyRange(after.isEmpty() ? null : after, through.isEmpty() ? null : through);
  }

  static ByteWriter writeKey(ByteWriter out, List<Object> key) {
    return out.list(key, RowEvent::value);
  }

  static List<Object> readKey(ByteReader in) {
    return in.list(
        each -> {
          Object value = RowEvent.value(each);
          if (value == null) {
            throw each.damaged();
          }
          return value;
        });
  }
}
