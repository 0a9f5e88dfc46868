package dev.varve.imports.internal;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.TableInfo;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an import did to the history of one table.
 *
 * @param added how many generations it added
 * @param now null if the source has dropped the table
 */
public record Imported(String table, int added, @Nullable TableInfo now) {
  /** What became of a table, in a word. */
  public enum Outcome {
    IMPORTED,
    UNCHANGED,
    DROPPED
  }

  public Outcome outcome() {
    if (now == null) {
      return Outcome.DROPPED;
    }
    return added == 0 ? Outcome.UNCHANGED : Outcome.IMPORTED;
  }

  /** Records the past of every table of a source, a table at a time. A second call adds nothing. */
  public static List<Imported> into(Catalog catalog, Source source) {
    Map<String, Integer> added = new LinkedHashMap<>();
    source
        .pasts()
        .forEach((table, past) -> added.put(table, catalog.importPast(table, past).size()));
    Map<String, TableInfo> now = new HashMap<>();
    catalog.list().forEach(table -> now.put(table.name(), table));
    return added.entrySet().stream()
        .map(table -> new Imported(table.getKey(), table.getValue(), now.get(table.getKey())))
        .toList();
  }
}
