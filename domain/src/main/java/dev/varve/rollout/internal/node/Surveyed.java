package dev.varve.rollout.internal.node;

import dev.varve.migrations.internal.Token;
import dev.varve.ports.internal.node.NodeFile;
import dev.varve.ports.internal.sql.SqlTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The tables that a node replicates, as {@link Survey} last left them. Valid while SQLite's schema
 * cookie equals {@code cookie}.
 *
 * @param muted the watched tables that the application's triggers may write, or are on
 */
record Surveyed(long cookie, Map<String, Watched> watched, List<SqlTable> muted) {
  static Surveyed read(NodeFile file, NodeOptions options) {
    Map<String, Tracked> tracked = Tracked.all(file.notes());
    Map<String, Watched> watched = new TreeMap<>();
    StringBuilder triggers = new StringBuilder();
    for (FoundTable table : FoundTable.in(file, options)) {
      Tracked known = tracked.get(table.name());
      if (known != null && known.id() != 0) {
        watched.put(table.name(), new Watched(file, table, known));
      }
      table.sql().triggers().forEach(trigger -> triggers.append(Token.fold(trigger.definition())));
    }
    List<SqlTable> muted =
        watched.values().stream()
            .map(table -> table.found.sql())
            .filter(
                table ->
                    !table.triggers().isEmpty() || triggers.indexOf(Token.fold(table.name())) >= 0)
            .toList();
    return new Surveyed(file.schemaCookie(), watched, muted);
  }

  Optional<Watched> withId(int id) {
    return watched.values().stream().filter(table -> table.tracked.id() == id).findFirst();
  }
}
