package dev.varve.rollout.internal.node;

import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.ports.internal.node.Notes;
import dev.varve.ports.internal.sql.SqlColumn;
import dev.varve.rollout.internal.ColumnPast;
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
record Tracked(
    String name,
    int id,
    long rootPage,
    List<Integer> key,
    List<ColumnPast.Era> eras,
    Map<Integer, Set<Affinity>> affinities) {
  static Tracked unknown(String name) {
    return new Tracked(name, 0, 0, List.of(), List.of(), Map.of());
  }

  /** The ids of its columns, by the names that they had when it was last seen. */
  Map<String, Integer> ids() {
    return eras.isEmpty() ? Map.of() : eras.get(0).ids();
  }

  ColumnPast past() {
    Map<Integer, String> names = new HashMap<>();
    ids().forEach((column, number) -> names.put(number, column));
    return new ColumnPast(names, eras);
  }

  Tracked withId(int newId) {
    return new Tracked(name, newId, rootPage, key, eras, affinities);
  }

  /** The table as it is now, where the columns in {@code kept} keep these ids. */
  Tracked advance(FoundTable now, long page, Map<String, Integer> kept) {
    Map<Integer, Set<Affinity>> all = new TreeMap<>();
    affinities.forEach((column, had) -> all.put(column, EnumSet.copyOf(had)));
    Map<String, Integer> numbered = new TreeMap<>();
    for (SqlColumn column : now.sql().columns()) {
      int number = kept.getOrDefault(column.name(), all.size() + 1);
      numbered.put(column.name(), number);
      all.computeIfAbsent(number, first -> EnumSet.noneOf(Affinity.class))
          .add(now.affinity(column));
    }
    ColumnPast.Era era = new ColumnPast.Era(now.hash(), numbered);
    List<ColumnPast.Era> past = Stream.concat(Stream.of(era), eras.stream()).distinct().toList();
    List<Integer> newKey = new ArrayList<>();
    now.sql()
        .primaryKey()
        .forEach(column -> newKey.add(Objects.requireNonNull(numbered.get(column))));
    return new Tracked(now.name(), id, page, newKey, past, all);
  }

  void save(Notes notes) {
    Packer out =
        new Packer().text(name).count(id).count(rootPage).list(key, (to, n) -> to.count(n));
    out.list(
        eras,
        (to, era) ->
            to.text(era.hash())
                .list(era.ids().entrySet(), (in, id) -> in.text(id.getKey()).count(id.getValue())));
    out.list(
        affinities.entrySet(),
        (to, had) -> to.count(had.getKey()).list(had.getValue(), (in, one) -> in.text(one.name())));
    notes.put(NodeKeys.table(name), out.sealed());
  }

  static Map<String, Tracked> all(Notes notes) {
    Map<String, Tracked> all = new TreeMap<>();
    notes.scan(
        NodeKeys.TABLES,
        NodeKeys.past(NodeKeys.TABLES),
        (key, value) -> {
          Tracked table = decode(Unpacker.sealed(value, "a node's record of a table"));
          all.put(table.name, table);
          return true;
        });
    return all;
  }

  private static Tracked decode(Unpacker in) {
    return new Tracked(
        in.text(),
        in.smallCount(),
        in.count(),
        in.list(Unpacker::smallCount),
        in.list(
            era -> new ColumnPast.Era(era.text(), map(era, Unpacker::text, Unpacker::smallCount))),
        map(
            in,
            Unpacker::smallCount,
            had -> Set.copyOf(had.list(one -> one.named(Affinity.class)))));
  }

  private static <K, V> Map<K, V> map(
      Unpacker in, Function<Unpacker, K> key, Function<Unpacker, V> value) {
    Map<K, V> map = new TreeMap<>();
    for (int left = in.smallCount(); left > 0; left--) {
      map.put(key.apply(in), value.apply(in));
    }
    return map;
  }
}
