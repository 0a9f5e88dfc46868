package dev.varve.replication.internal;

import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlIndex;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Updates rows that take each other's unique values, with UPDATE statements only, so that no delete
 * or insert trigger fires. SQLite checks a unique index row by row. So rows that block each other
 * first get temporary values, as they did in the application that swapped them.
 */
final class JointRowUpdate {
  /** Above the numbers that applications use as positions, and exact as a real. */
  private static final long FIRST_TEMPORARY = 7_310_000_000_000_001L;

  /** A row as it is, and the new values of the columns that change. */
  record RowChange(
      List<Object> key, Map<String, @Nullable Object> was, Map<String, @Nullable Object> changed) {}

  private final NodeFile file;
  private final WatchedTable table;
  private long nextTemporary = FIRST_TEMPORARY;

  JointRowUpdate(NodeFile file, WatchedTable table) {
    this.file = file;
    this.table = table;
  }

  /** Throws if the table refuses the rows' final values, and the caller must then roll back. */
  void run(List<RowChange> changes) {
    List<RowChange> blocked = changes;
    if (changes.size() > 1) {
      // Rows that only shift, as in `position = position + 1`, fit in one order or its reverse.
      blocked = updateThoseThatFit(updateThoseThatFit(changes));
      blocked.forEach(this::freeUniqueValues);
      blocked = updateThoseThatFit(blocked);
    }
    blocked.forEach(row -> table.rows.update(row.key, row.changed));
  }

  /** Returns the refused rows, in reverse order. */
  private List<RowChange> updateThoseThatFit(List<RowChange> rows) {
    List<RowChange> refused = new ArrayList<>();
    for (RowChange row : rows) {
      if (!succeeds(() -> table.rows.update(row.key, row.changed))) {
        refused.add(row);
      }
    }
    Collections.reverse(refused);
    return refused;
  }

  /** Tries null first, which suits any index expression, but which a trigger may refuse. */
  private void freeUniqueValues(RowChange row) {
    for (boolean useNull : List.of(true, false)) {
      Map<String, @Nullable Object> temporary = new LinkedHashMap<>();
      for (SqlColumn column : table.found.sql().columns()) {
        Object was = row.was.get(column.name());
        if (was != null && row.changed.containsKey(column.name()) && mayBeUnique(column.name())) {
          temporary.put(column.name(), useNull && !column.notNull() ? null : temporaryLike(was));
        }
      }
      if (temporary.isEmpty() || succeeds(() -> table.rows.updateUnchecked(row.key, temporary))) {
        return;
      }
    }
  }

  /** An index's expression, condition or generated column may read any column. */
  private boolean mayBeUnique(String column) {
    Set<String> others = new HashSet<>(table.columns);
    others.remove(column);
    return !table.key().contains(column)
        && table.found.sql().indexes().stream()
            .filter(SqlIndex::unique)
            .anyMatch(
                index ->
                    index.whereSql() != null
                        || index.terms().stream()
                            .anyMatch(term -> !others.contains(term.column())));
  }

  /** A value of the same storage class, which a STRICT table requires. */
  private Object temporaryLike(Object value) {
    long number = nextTemporary++;
    if (value instanceof Long) {
      return number;
    } else if (value instanceof Double) {
      return (double) number;
    }
    String text = Long.toString(number);
    return value instanceof byte[] ? text.getBytes(StandardCharsets.UTF_8) : text;
  }

  private boolean succeeds(Runnable write) {
    try {
      file.atomically(write);
      return true;
    } catch (SqlDatabaseException failure) {
      if (failure.kind() != SqlDatabaseException.Kind.REJECTED) {
        throw failure;
      }
      return false;
    }
  }
}
