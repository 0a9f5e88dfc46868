package dev.varve.rollout;

import java.time.Instant;
import java.util.List;

/** A parked event: one that is stored until it can be replayed. */
public interface PendingEvent {
  String id();

  String table();

  /** The event, to export it or to apply it elsewhere. */
  Event event();

  Instant parkedAt();

  /** Whether it has waited past {@code pending_event_ttl}. It keeps its place all the same. */
  boolean expired();

  /** Why the event could not be applied when it was last checked. */
  List<Reason> reasons();

  /** How many replays have tried it. One that waits behind another is not tried. */
  long tries();
}
