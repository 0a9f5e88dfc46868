package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.rollout.internal.ColumnNameHistory;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The metadata that a node stores about a table, even after it is dropped: column ids, former names
 * and affinities.
 *
 * @param id of its triggers and its rows' digests; 0 while it is not watched
 * @param key the ids of its key's columns
 * @param eras the table's schemas, newest first
 * @param affinities every one that each column has had, by id
 */
record TrackedTable(
    String name,
    int id,
    long rootPage,
    List<Integer> key,
    List<ColumnNameHistory.SchemaColumns> eras,
    Map<Integer, Set<SqliteAffinity>> affinities) {
  static TrackedTable unknown(String name) {
    return new TrackedTable(name, 0, 0, List.of(), List.of(), Map.of());
  }

  /** The ids of its columns, by the names that they had when it was last seen. */
  Map<String, Integer> ids() {
    return eras.isEmpty() ? Map.of() : eras.get(0).ids();
  }

  ColumnNameHistory past() {
    Map<Integer, String> names = new HashMap<>();
    ids().forEach((column, number) -> names.put(number, column));
    return new ColumnNameHistory(names, eras);
  }

  TrackedTable withId(int newId) {
    return new TrackedTable(name, newId, rootPage, key, eras, affinities);
  }

  /** The table as it is now, where the columns in {@code kept} keep these ids. */
  TrackedTable advance(InspectedTable now, long page, Map<String, Integer> kept) {
    Map<Integer, Set<SqliteAffinity>> all = new TreeMap<>();
    affinities.forEach((column, had) -> all.put(column, EnumSet.copyOf(had)));
    Map<String, Integer> numbered = new TreeMap<>();
    for (SqlColumn column : now.sql().columns()) {
      int number = kept.getOrDefault(column.name(), all.size() + 1);
      numbered.put(column.name(), number);
      all.computeIfAbsent(number, first -> EnumSet.noneOf(SqliteAffinity.class))
          .add(now.affinity(column));
    }
    ColumnNameHistory.SchemaColumns columns =
        new ColumnNameHistory.SchemaColumns(now.hash(), numbered);
    List<ColumnNameHistory.SchemaColumns> past =
        Stream.concat(Stream.of(columns), eras.stream()).distinct().toList();
    List<Integer> newKey = new ArrayList<>();
    now.sql()
        .primaryKey()
        .forEach(column -> newKey.add(Objects.requireNonNull(numbered.get(column))));
    return new TrackedTable(now.name(), id, page, newKey, past, all);
  }

  void save(NodeStateStore nodeStateStore) {
    ByteWriter out =
        new ByteWriter().text(name).count(id).count(rootPage).list(key, (to, n) -> to.count(n));
    out.list(
        eras,
        (to, columns) ->
            to.text(columns.hash())
                .list(
                    columns.ids().entrySet(),
                    (in, id) -> in.text(id.getKey()).count(id.getValue())));
    out.list(
        affinities.entrySet(),
        (to, had) -> to.count(had.getKey()).list(had.getValue(), (in, one) -> in.text(one.name())));
    nodeStateStore.put(NodeKeys.table(name), out.toChecksummedBytes());
  }

  static Map<String, TrackedTable> all(NodeStateStore nodeStateStore) {
    Map<String, TrackedTable> all = new TreeMap<>();
    nodeStateStore.scan(
        NodeKeys.TABLES,
        NodeKeys.past(NodeKeys.TABLES),
        (key, value) -> {
          TrackedTable table = decode(ByteReader.checksummed(value, "a node's record of a table"));
          all.put(table.name, table);
          return true;
        });
    return all;
  }

  private static TrackedTable decode(ByteReader in) {
    return new TrackedTable(
        in.text(),
        in.smallCount(),
        in.count(),
        in.list(ByteReader::smallCount),
        in.list(
            era ->
                new ColumnNameHistory.SchemaColumns(
                    era.text(), map(era, ByteReader::text, ByteReader::smallCount))),
        map(
            in,
            ByteReader::smallCount,
            had -> Set.copyOf(had.list(one -> one.named(SqliteAffinity.class)))));
  }

  static <K, V> Map<K, V> map(
      ByteReader in, Function<ByteReader, K> key, Function<ByteReader, V> value) {
    Map<K, V> map = new TreeMap<>();
    for (int left = in.smallCount(); left > 0; left--) {
      map.put(key.apply(in), value.apply(in));
    }
    return map;
  }
}
