package dev.varve.rollout.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.schema.Column;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One table that events are applied to, in a {@link EventTarget}. Columns go by their current
 * names.
 */
public interface TargetTable {
  /**
   * An event in the table's own terms.
   *
   * @param values those of the key among them
   * @param parked null unless the event is being replayed
   */
  record RowWrite(
      RowEvent event,
      List<Object> key,
      Map<String, @Nullable Object> values,
      @Nullable QueuePlace parked) {}

  /** An event's position in its queue, and when it was parked. */
  record QueuePlace(long position, Instant at) {}

  String hash();

  /** A value that changes whenever the set of events that fit the table may have changed. */
  String revision();

  List<String> key();

  /** Null if there is none of this name. */
  @Nullable Column column(String name);

  /** The columns that a new row must be given. */
  List<String> required();

  ColumnNameHistory past();

  /** Whether the sender is known to have given this retired name to a new column. */
  boolean isNameReused(String name, RowEvent.Sender sender);

  /** Whether the column is part of a change that may still be rolled back. */
  default boolean isBeingBackfilled(String column) {
    return false;
  }

  /**
   * Whether senders always include the whole key, so that an event without this table's key must
   * come from a table with a different key.
   */
  default boolean getsWholeKeys() {
    return false;
  }

  /**
   * The value as the column would hold it. Throws {@code InvalidValueException} if it would be
   * altered.
   */
  Object convert(Column column, Object value);

  /**
   * For a key value that the column cannot hold unchanged, a value that {@link #identify} maps to
   * the row that it may refer to once the column's type changes. Null if no current row can become
   * that row.
   */
  default @Nullable Object nearestKey(Object value) {
    return null;
  }

  /** Encodes a key so that two keys give equal bytes exactly when they refer to the same row. */
  Bytes identify(List<Object> key);

  boolean hasRow(List<Object> key);

  /**
   * Applies these writes in order, and checks constraints at the end. If it throws a {@link
   * Misfit}, nothing was written.
   */
  void write(List<RowWrite> writes);
}
