package dev.varve.rollout.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.schema.Column;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One table of a {@link Target}. Columns go by the names that they have now. */
public interface TargetTable {
  /**
   * An event in the table's own terms.
   *
   * @param values those of the key among them
   */
  record Write(RowEvent event, List<Object> key, Map<String, @Nullable Object> values) {}

  String hash();

  /** Changes whenever what fits the table may have. */
  String revision();

  List<String> key();

  /** Null if there is none of this name. */
  @Nullable Column column(String name);

  /** The columns that a new row must be given. */
  List<String> required();

  ColumnPast past();

  /** Whether the sender is known to have given this retired name to a new column. */
  boolean hasReturned(String name, RowEvent.Sender sender);

  /** Whether the column is part of a change that may yet be taken back. */
  default boolean isUnsettled(String column) {
    return false;
  }

  /** Whether its senders never forget a key, so that one who lacks this table's has another. */
  default boolean getsWholeKeys() {
    return false;
  }

  /** The value as the column would hold it. Throws a {@link Misfit} if it would be altered. */
  Object convert(Column column, Object value);

  /**
   * For a value that a key column would alter, one that {@link #identify} takes for the row that it
   * may name once the column has another type. Null if no row of today's can become that one.
   */
  default @Nullable Object nearestKey(Object value) {
    return null;
  }

  /** The same bytes for keys of one row, and others for those of another. */
  Bytes identify(List<Object> key);

  boolean holds(List<Object> key);

  /**
   * Writes what these come to, in order, with constraints checked at the end. If it throws a {@link
   * Misfit}, nothing was written.
   */
  void write(List<Write> writes);
}
