package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.NodeStateStore;
import org.jspecify.annotations.Nullable;

/**
 * The messages in which a node passed over a table's events, because its list of tables lacked that
 * one. Once the table is listed, the node reads those messages again.
 */
record SkippedEvents(String table, long first, long last) {

  static void note(NodeStateStore state, String table, long first, long last) {
    byte[] stored = state.get(key(table));
    new SkippedEvents(table, stored == null ? first : decode(stored).first, last).save(state);
  }

  /** Those of a table that is listed now; null if there are none. */
  static @Nullable SkippedEvents due(NodeTarget target) {
    return NodeKeys.under(target.file.notes(), Bytes.wrap(NodeKeys.SKIPPED), Integer.MAX_VALUE)
        .values()
        .stream()
        .map(SkippedEvents::decode)
        .filter(skipped -> !target.options.excludes(skipped.table))
        .findFirst()
        .orElse(null);
  }

  SkippedEvents from(long number) {
    return new SkippedEvents(table, number, last);
  }

  /** Deletes the record if no message is left. */
  void save(NodeStateStore state) {
    if (first > last) {
      state.delete(key(table));
    } else {
      state.put(
          key(table), new ByteWriter().text(table).count(first).count(last).toChecksummedBytes());
    }
  }

  private static byte[] key(String table) {
    return new ByteWriter().raw(NodeKeys.SKIPPED).text(table).toBytes();
  }

  private static SkippedEvents decode(byte[] stored) {
    ByteReader in = ByteReader.checksummed(stored, "a table's skipped messages");
    return new SkippedEvents(in.text(), in.count(), in.count());
  }
}
