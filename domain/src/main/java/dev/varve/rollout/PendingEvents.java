package dev.varve.rollout;

import dev.varve.paging.Page;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists, replays and discards parked events, which wait for a schema that they fit. A null table
 * argument means every table.
 */
public interface PendingEvents {
  /**
   * The tables that have parked events, by name. Events past their time to live are first marked as
   * expired.
   */
  List<PendingTable> pending();

  /** A page of the events, by table and then in the order that they came. */
  Page<PendingEvent> page(@Nullable String table, @Nullable String cursor);

  /** Every page of {@link #page}, each fetched when it is reached. */
  default Stream<PendingEvent> list(@Nullable String table) {
    return Page.stream(page(table, null), cursor -> page(table, cursor));
  }

  /**
   * Applies, in order, the parked events that now fit. An event leaves the queue in the same
   * transaction that writes its row.
   */
  ReplayCounts replay(@Nullable String table);

  /**
   * Discards parked events, records that, and returns how many there were. Events that waited
   * behind them are unblocked. The discarded ids stay known, so a redelivery is a duplicate.
   */
  long discard(Discard which);
}
