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
public record ColumnPast(Map<Integer, String> namesNow, List<Era> eras) {
  /** One schema that the table had, with the ids of its columns. */
  public record Era(String hash, Map<String, Integer> ids) {}

  /**
   * The current name of the column that this sender calls {@code name}; null if there is no such
   * column.
   */
  public @Nullable String meaning(String name, RowEvent.Sender sender) {
    // A name may since have gone to another column. Only the sender's hash can tell.
    for (Era era : eras) {
      if (sender.has(era.hash) && namesNow.containsKey(era.ids.get(name))) {
        return namesNow.get(era.ids.get(name));
      } else if (sender.has(era.hash)
          && era.ids.containsKey(name)
          && era.ids.values().stream().map(namesNow::get).anyMatch(name::equals)) {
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
    return eras.stream().flatMap(era -> Stream.ofNullable(era.ids.get(name)));
  }
}
