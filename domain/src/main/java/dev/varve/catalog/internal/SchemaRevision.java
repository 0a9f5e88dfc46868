package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A schema's hash and its column ids: enough to match the columns of a past generation to the
 * current ones.
 *
 * @param columnIds in the snapshot's order of columns
 */
record SchemaRevision(Hash hash, List<Integer> columnIds) {
  Fingerprint fingerprint() {
    return Fingerprint.of(hash.leadingLong());
  }

  /** The ids by name, given the schema that {@link #hash} names. */
  Map<String, Integer> idsOf(TableSchema schema) {
    return idsOf(schema.columns().stream().map(Column::name).toList());
  }

  /** The same, given the names of that schema's columns. */
  Map<String, Integer> idsOf(Collection<String> columns) {
    List<String> names = columns.stream().sorted().toList();
    return IntStream.range(0, names.size())
        .boxed()
        .collect(Collectors.toMap(names::get, columnIds::get));
  }

  ByteWriter encode(ByteWriter out) {
    return out.hash(hash).list(columnIds, (each, id) -> each.count(id));
  }

  static SchemaRevision decode(ByteReader in) {
    return new SchemaRevision(in.hash(), in.list(ByteReader::smallCount));
  }
}
