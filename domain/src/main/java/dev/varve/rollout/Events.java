package dev.varve.rollout;

import java.util.List;

/**
 * Applies row changes from another system to a tenant's tables, and parks those that do not fit the
 * schema yet.
 */
public interface Events extends PendingEvents {
  /**
   * Applies or parks each event, in order, and returns a result for each. A long list takes several
   * commits; after a failure, send all of it again.
   *
   * @throws dev.varve.error.VarveException {@code too_large} past 10,000 events or 8 MiB
   */
  List<EventResult> apply(List<Event> events);

  default EventResult apply(Event event) {
    return apply(List.of(event)).get(0);
  }
}
