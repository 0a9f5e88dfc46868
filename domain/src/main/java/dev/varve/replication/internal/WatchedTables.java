package dev.varve.replication.internal;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.replication.spi.NodeOptions;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The tables that a node replicates, as {@link TriggerUpdater} last left them. Valid while SQLite's
 * schema cookie equals {@code cookie}.
 *
 * @param muted the watched tables that the application's triggers may write, or are on
 * @param inner the inner tables of virtual tables, whose events the node ignores
 */
record WatchedTables(
    long cookie, Map<String, WatchedTable> watched, List<SqlTable> muted, Set<String> inner) {
  static final WatchedTables NONE = new WatchedTables(-1, Map.of(), List.of(), Set.of());

  static WatchedTables read(NodeFile file, NodeOptions options) {
    Map<String, TrackedTable> tracked = TrackedTable.all(file.notes());
    Map<String, WatchedTable> watched = new TreeMap<>();
    Set<String> inner = new HashSet<>();
    // A table's trigger may write through a view, whose own triggers belong to no table.
    String triggers =
        file.definitions().stream()
            .filter(sql -> sql.startsWith("CREATE TRIGGER"))
            .map(SqlToken::fold)
            .collect(Collectors.joining());
    for (InspectedTable table : InspectedTable.in(file, options)) {
      TrackedTable known = tracked.get(table.name());
      if (known != null && known.id() != 0) {
        watched.put(table.name(), new WatchedTable(file, table, known));
      } else if (InspectedTable.INNER_TABLE.equals(table.leftOut())) {
        inner.add(table.name());
      }
    }
    List<SqlTable> muted =
        watched.values().stream()
            .map(table -> table.found.sql())
            .filter(
                table ->
                    !table.triggers().isEmpty() || triggers.contains(SqlToken.fold(table.name())))
            .toList();
    return new WatchedTables(file.schemaCookie(), watched, muted, inner);
  }

  /** The same tables, after DDL that changed none of them. */
  WatchedTables at(long newCookie) {
    return new WatchedTables(newCookie, watched, muted, inner);
  }

  Optional<WatchedTable> withId(int id) {
    for (WatchedTable table : watched.values()) {
      if (table.tracked.id() == id) {
        return Optional.of(table);
      }
    }
    return Optional.empty();
  }
}
