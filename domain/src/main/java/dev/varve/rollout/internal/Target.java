package dev.varve.rollout.internal;

import dev.varve.ledger.EventType;
import dev.varve.tenancy.internal.Slot;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What events are applied to, during one transaction. */
public interface Target {
  /** Starts transactions on a target. Work may run more than once. */
  interface Access {
    <T> T read(Function<Target, T> work);

    /** {@code wanted} will probably be read. */
    <T> T write(List<Slot> wanted, Function<Target, T> work);

    /** What makes this target's cursors its own. */
    String name();
  }

  Shelf shelf();

  Policy policy();

  Instant now();

  /** Null if there is no such table that can take events. */
  @Nullable TargetTable table(String name);

  boolean hasSeen(String id);

  void markSeen(String id);

  /** Whether the transaction should take no more work. */
  boolean isFull();

  /** Puts what was done on the record. */
  void record(EventType type, Map<String, ?> payload);

  /** Hears of an event that leaves its queue without being applied. */
  default void discarded(RowEvent event, @Nullable String note) {}
}
