package dev.varve.rollout;

import dev.varve.paging.Page;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The events that wait for a schema. Where a table may be null, that means every table. */
public interface PendingEvents {
  /** The tables that have any, by name. Events that have waited too long are marked first. */
  List<PendingTable> pending();

  /** A page of the events, by table and then in the order that they came. */
  Page<PendingEvent> page(@Nullable String table, @Nullable String cursor);

  /** Every page of {@link #page}, each fetched when it is reached. */
  default Stream<PendingEvent> list(@Nullable String table) {
    return Page.stream(page(table, null), cursor -> page(table, cursor));
  }

  /** Applies, in order, those that now fit. Each leaves the queue as its row is written. */
  ReplayCounts replay(@Nullable String table);

  /**
   * Gives events up, records that, and returns how many there were. Those behind them go ahead.
   * Their ids stay known, so a redelivery is a duplicate.
   */
  long discard(Discard which);
}
