package dev.varve.schema.internal;

import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Matches the columns of a newer schema to those of an older one, following renames. */
public final class ColumnPairs {
  private final Map<String, String> oldByNew = new HashMap<>();
  private final Map<String, String> newByOld = new HashMap<>();

  /** Pairs by {@code renamed_from}, and what is left by name. */
  public static ColumnPairs declared(TableSchema old, TableSchema next) {
    return new ColumnPairs().withRenames(old, next).withSameNames(old, next);
  }

  /** Pairs the columns that have the same id, unless one of them is paired already. */
  public ColumnPairs withSameIds(Map<String, Integer> oldIds, Map<String, Integer> newIds) {
    Map<Integer, String> oldNames = new HashMap<>();
    oldIds.forEach((name, id) -> oldNames.put(id, name));
    newIds.forEach((name, id) -> pair(oldNames.get(id), name));
    return this;
  }

  /** Pairs the columns that have the same name, unless one of them is paired already. */
  public ColumnPairs withSameNames(TableSchema old, TableSchema next) {
    for (Column column : next.columns()) {
      if (old.column(column.name()).isPresent()) {
        pair(column.name(), column.name());
      }
    }
    return this;
  }

  /**
   * Pairs by {@code renamed_from}. A rename stays in a schema file long after it was made, so it
   * counts only while its new name is free: not in the old schema, or itself renamed away.
   */
  public ColumnPairs withRenames(TableSchema old, TableSchema next) {
    boolean progress = true;
    while (progress) {
      progress = false;
      for (Column column : next.columns()) {
        String previous = column.previousName();
        boolean free = old.column(column.name()).isEmpty() || newByOld.containsKey(column.name());
        if (previous != null && free && old.column(previous).isPresent()) {
          progress |= pair(previous, column.name());
        }
      }
    }
    return this;
  }

  /** Pairs two columns, unless one of them is paired already. Returns whether it did. */
  public boolean pair(@Nullable String oldName, String newName) {
    if (oldName == null || newByOld.containsKey(oldName) || oldByNew.containsKey(newName)) {
      return false;
    }
    oldByNew.put(newName, oldName);
    newByOld.put(oldName, newName);
    return true;
  }

  /** Null if the column is new. */
  public @Nullable String oldName(String newName) {
    return oldByNew.get(newName);
  }

  /** Null if the column is gone. */
  public @Nullable String newName(String oldName) {
    return newByOld.get(oldName);
  }

  /** Whether these old columns are those new ones, in the same order. */
  public boolean same(List<String> oldNames, List<String> newNames) {
    return oldNames.size() == newNames.size()
        && IntStream.range(0, oldNames.size())
            .allMatch(i -> newNames.get(i).equals(newName(oldNames.get(i))));
  }
}
