package dev.varve.audit;

import dev.varve.audit.internal.FeedEvents;
import dev.varve.records.Row;
import dev.varve.rollout.Event;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One item of a {@link ChangeFeed}. */
public interface RowChange {
  /** Unique, and the same whenever and wherever the change is read. */
  String id();

  /** The ledger entry that records it. The changes of one commit share it. */
  long seq();

  Instant at();

  String actor();

  String table();

  ChangeType type();

  /**
   * The row's new values, or for a delete its key, under the names that the columns have today. It
   * has no columns for an erasure or a drop.
   */
  Row row();

  /** The hash of the table's schema today; null if it has been dropped. */
  @Nullable String tableHash();

  /** The version that this schema was declared with, if any. */
  OptionalLong schemaVersion();

  /**
   * For an erasure, the {@link #seq} of each change to the row that it removed. Otherwise empty.
   */
  List<Long> erasedSeqs();

  /** The change as an event for another store, which skips an erasure or a drop. */
  default Event toEvent() {
    return FeedEvents.of(this);
  }
}
