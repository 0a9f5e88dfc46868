package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.Hash;
import dev.varve.schema.Column;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A schema with the ids that one table assigned to its columns and indexes. The ids are not part of
 * the fingerprint.
 *
 * @param columns in declared order
 * @param indexIds of the maintained indexes, by name
 */
public record NumberedSchema(
    TableSchema schema, List<StoredColumn> columns, SortedMap<String, Integer> indexIds) {
  Map<String, Integer> columnIds() {
    return columns.stream().collect(Collectors.toMap(StoredColumn::name, StoredColumn::id));
  }

  boolean hasConversions() {
    return columns.stream().anyMatch(column -> !column.conversions().isEmpty());
  }

  SchemaRevision revision() {
    return new SchemaRevision(
        SchemaSnapshots.hashOf(schema), List.copyOf(new TreeMap<>(columnIds()).values()));
  }

  /**
   * Names are stored only in the schema snapshot, which sorts columns by name. This encoding refers
   * to a column by its rank in that order.
   */
  ByteWriter encode(ByteWriter out, boolean withConversions) {
    List<String> ranked = columns.stream().map(StoredColumn::name).sorted().toList();
    out.hash(SchemaSnapshots.hashOf(schema));
    for (StoredColumn column : columns) {
      out.count(Collections.binarySearch(ranked, column.name()))
          .count(column.id())
          .count(column.since());
      StoredValues.write(out, column.initial());
      if (withConversions) {
        out.list(column.conversions(), (each, conversion) -> conversion.encode(each));
      }
    }
    indexIds.values().forEach(out::count);
    return out;
  }

  static NumberedSchema decode(
      ByteReader in, boolean withConversions, Function<Hash, TableSchema> snapshots) {
    TableSchema canonical = snapshots.apply(in.hash());
    TableSchema.Builder declared = canonical.toBuilder();
    List<StoredColumn> columns = new ArrayList<>();
    Set<String> names = new HashSet<>();
    Set<Integer> ids = new HashSet<>();
    while (columns.size() < canonical.columns().size()) {
      Column column = in.oneOf(canonical.columns(), in.smallCount());
      StoredColumn stored =
          new StoredColumn(
              column,
              in.smallCount(),
              in.count(),
              StoredValues.read(in),
              withConversions ? in.list(StoredConversion::decode) : List.of());
      if (!names.add(column.name()) || !ids.add(stored.id())) {
        throw in.damaged();
      }
      columns.add(stored);
      declared.withoutColumn(column.name()).column(column);
    }
    SortedMap<String, Integer> indexIds = new TreeMap<>();
    for (Index index : canonical.indexes()) {
      if (index.isMaintained()) {
        indexIds.put(index.name(), in.smallCount());
      }
    }
    return new NumberedSchema(declared.build(), columns, indexIds);
  }
}
