package dev.varve.ports.spi.node;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes chosen columns of one table in a node's SQLite file, by primary key. Values have
 * the types that {@link dev.varve.ports.spi.sql.SqlDatabase} lists, and keep their storage class
 * and bytes. Foreign keys are neither checked nor acted on.
 */
public interface NodeTableRows {
  /** The row with this primary key, by column; null if there is none. */
  @Nullable Map<String, @Nullable Object> read(List<Object> key);

  void insert(Map<String, @Nullable Object> values);

  void update(List<Object> key, Map<String, @Nullable Object> values);

  /** Like {@link #update}, but skips CHECK constraints. For values that are never committed. */
  void updateUnchecked(List<Object> key, Map<String, @Nullable Object> values);

  void delete(List<Object> key);

  long count();
}
