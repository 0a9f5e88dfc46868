package dev.varve.rollout.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names that a table's columns have had. A column keeps its id when it is renamed.
 *
 * @param eras the table's schemas, newest first
 */
public record ColumnNameHistory(Map<Integer, String> namesNow, List<SchemaColumns> eras) {
  /** One schema that the table had, with the ids of its columns. */
  public record SchemaColumns(String hash, Map<String, Integer> ids) {}

  /**
   * The current name of the column that this sender calls {@code name}; null if there is no such
   * column.
   */
  public @Nullable String currentName(String name, RowEvent.Sender sender) {
    // A name may since have gone to another column. Only the sender's hash can tell.
    for (SchemaColumns columns : eras) {
      if (sender.has(columns.hash) && namesNow.containsKey(columns.ids.get(name))) {
        return namesNow.get(columns.ids.get(name));
      } else if (sender.has(columns.hash)
          && columns.ids.containsKey(name)
          && columns.ids.values().stream().map(namesNow::get).anyMatch(name::equals)) {
        // It was dropped, and another of the sender's columns has taken its name.
        return null;
      }
    }
    if (namesNow.containsValue(name)) {
      return name;
    }
    return idsOf(name).findFirst().map(namesNow::get).orElse(null);
  }

  /** How many columns have lost this name, by being dropped or renamed. */
  public long retired(String name) {
    return idsOf(name).distinct().filter(id -> !name.equals(namesNow.get(id))).count();
  }

  private Stream<Integer> idsOf(String name) {
    return eras.stream().flatMap(columns -> Stream.ofNullable(columns.ids.get(name)));
  }
}
