package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.NodeStateStore;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A row whose values differed after a rebuild, and were not sent.
 *
 * @param before the digests of all its values before the rebuild, by column id
 * @param after the digests of the values that differed
 */
record HeldRow(Map<Integer, Long> before, Map<Integer, Long> after) {
  static @Nullable HeldRow read(NodeStateStore state, int table, TableRebuild rebuild, Bytes row) {
    byte[] stored = state.get(key(table, rebuild, row));
    return stored == null ? null : decode(stored);
  }

  static byte[] key(int table, TableRebuild rebuild, Bytes row) {
    return NodeKeys.held(table, rebuild.index()).plus(row).array();
  }

  boolean hadValue(int column, @Nullable Object value) {
    return Objects.equals(before.get(column), RowDigests.of(value));
  }

  byte[] encode() {
    ByteWriter out = new ByteWriter();
    for (Map<Integer, Long> digests : List.of(before, after)) {
      out.list(digests.entrySet(), (to, one) -> to.count(one.getKey()).fixed(one.getValue()));
    }
    return out.toBytes();
  }

  static HeldRow decode(byte[] stored) {
    ByteReader in = ByteReader.of(stored, "a rebuilt row's digests");
    return new HeldRow(
        TrackedTable.map(in, ByteReader::smallCount, ByteReader::fixed),
        TrackedTable.map(in, ByteReader::smallCount, ByteReader::fixed));
  }
}
