package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.ChangeCapture;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Matches a table's columns after a schema change with those before it, to detect renames. Results
 * map each current name to its column id.
 */
final class ColumnRenameDetector {
  private static final int SAMPLE = 200;

  private ColumnRenameDetector() {}

  /**
   * Matches by the column list in the node's trigger, if there is one, and otherwise by name. A key
   * column that a rebuild leaves in the same position under another name counts as renamed.
   */
  static Map<String, Integer> declared(
      TrackedTable old, InspectedTable now, ChangeCapture.@Nullable InstalledTriggers triggers) {
    List<String> names = now.sql().columns().stream().map(SqlColumn::name).toList();
    Map<String, Integer> kept = new HashMap<>(old.ids());
    if (triggers != null && triggers.columns().size() == kept.size()) {
      // The trigger lists them in the order of their ids.
      List<Integer> ids = old.ids().values().stream().sorted().toList();
      kept.clear();
      for (int i = 0; i < ids.size(); i++) {
        String name = triggers.columns().get(i);
        // A dropped column stays listed, and loses to one that was then renamed to its name.
        if (!kept.containsKey(name) || !ids.get(i).equals(old.ids().get(name))) {
          kept.put(name, ids.get(i));
        }
      }
    }
    kept.keySet().retainAll(names);
    List<String> key = now.sql().primaryKey();
    for (int i = 0; key.size() == old.key().size() && i < key.size(); i++) {
      if (!kept.containsValue(old.key().get(i))) {
        kept.putIfAbsent(key.get(i), old.key().get(i));
      }
    }
    return kept;
  }

  /**
   * Matches by values, the only trace of a rename after a rebuild: a new column continues a removed
   * one if their values agree in nine sampled rows of ten.
   *
   * @param table as it would be with only the columns in {@code kept} carried over
   */
  static Map<String, Integer> byValues(
      NodeStateStore nodeStateStore,
      TrackedTable old,
      WatchedTable table,
      Map<String, Integer> kept) {
    List<Integer> gone = old.ids().values().stream().filter(id -> !kept.containsValue(id)).toList();
    List<String> added = table.columns.stream().filter(name -> !kept.containsKey(name)).toList();
    Map<String, Integer> all = new HashMap<>(kept);
    if (gone.isEmpty() || added.isEmpty()) {
      return all;
    }
    List<Map.Entry<RowDigests, Map<String, @Nullable Object>>> sample = new ArrayList<>();
    WatchedTable.knownFrom(nodeStateStore, old.id(), Bytes.EMPTY, SAMPLE)
        .forEach(
            (identity, known) ->
                Optional.ofNullable(table.rows.read(table.keyIn(identity)))
                    .ifPresent(row -> sample.add(Map.entry(known, row))));
    for (String name : added) {
      var telling =
          sample.stream().filter(row -> !table.isDefault(name, row.getValue().get(name))).toList();
      List<Integer> matches = new ArrayList<>();
      for (int id : gone) {
        long agree =
            telling.stream()
                .filter(
                    row ->
                        Objects.equals(
                            row.getKey().byColumn().get(id),
                            RowDigests.of(row.getValue().get(name))))
                .count();
        if (agree > 0 && 10 * agree >= 9L * telling.size() && !all.containsValue(id)) {
          matches.add(id);
        }
      }
      if (matches.size() == 1) {
        all.put(name, matches.get(0));
      }
    }
    return all;
  }
}
