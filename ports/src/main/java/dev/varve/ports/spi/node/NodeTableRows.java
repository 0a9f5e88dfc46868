package dev.varve.ports.spi.node;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes chosen columns of one table in a node's SQLite file, by primary key. Values have
 * the types that {@link dev.varve.ports.spi.sql.SqlDatabase} lists, and keep their storage class
 * and bytes. Foreign keys are neither checked nor acted on.
 */
public interface NodeTableRows {
  /** The row with this primary key, by column; null if there is none. */
  @Nullable Map<String, @Nullable Object> read(List<Object> key);

  /**
   * Visits rows in the order of their keys, each as its key's values followed by those of {@code
   * columns}. Rows with null in their key are left out.
   *
   * @param after null to start at the first row
   * @param through null to go on to the last row
   */
  void scan(
      List<String> columns,
      @Nullable List<Object> after,
      @Nullable List<Object> through,
      int most,
      Consumer<List<@Nullable Object>> visitor);

  /**
   * The primary key's collation for each of its columns, in upper case. It may not be the column's.
   */
  List<String> keyCollations();

  /** This and the other writes throw if a trigger makes the table ignore the write. */
  void insert(Map<String, @Nullable Object> values);

  void update(List<Object> key, Map<String, @Nullable Object> values);

  /** Like {@link #update}, but skips CHECK constraints. For values that are never committed. */
  void updateUnchecked(List<Object> key, Map<String, @Nullable Object> values);

  void delete(List<Object> key);

  long count();
}
