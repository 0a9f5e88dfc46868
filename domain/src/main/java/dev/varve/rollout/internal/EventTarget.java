package dev.varve.rollout.internal;

import dev.varve.ledger.EventType;
import dev.varve.rollout.spi.EventPolicy;
import dev.varve.storage.internal.TypedKey;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What events are applied to, during one transaction: a tenant, or a node's SQLite file. */
public interface EventTarget {
  /** Starts transactions on a target. Work may run more than once. */
  interface TargetAccess {
    <T> T read(Function<EventTarget, T> work);

    /** Runs a write transaction. {@code wanted} lists keys to prefetch. */
    <T> T write(List<TypedKey> wanted, Function<EventTarget, T> work);

    /** A name that ties paging cursors to this target. */
    String name();
  }

  QueueStorage queueStorage();

  EventPolicy policy();

  Instant now();

  /** Null if there is no such table that can take events. */
  @Nullable TargetTable table(String name);

  boolean hasSeen(String id);

  void markSeen(String id);

  /** Whether the transaction should take no more work. */
  boolean isFull();

  /** Records what was done in the ledger, if the target has one. */
  void record(EventType type, Map<String, ?> payload);

  /** Called when an event leaves its queue without being applied. */
  default void discarded(RowEvent event, @Nullable String note) {}

  /**
   * Called when a table has no parked event left. Deletes some of what the target remembers of the
   * direct writes made meanwhile, and returns whether more remains.
   */
  default boolean forgetLaterWrites(String table) {
    return false;
  }
}
