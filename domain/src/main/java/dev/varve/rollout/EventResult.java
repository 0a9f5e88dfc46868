package dev.varve.rollout;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether one event was applied, parked, a duplicate or rejected, and why. */
public interface EventResult {
  /** Each but {@link #REJECTED} is durable, so the sender may forget the event. */
  enum Outcome {
    APPLIED,
    PARKED,
    /** An event with this id was applied or parked before. */
    DUPLICATE,
    /** Nothing of it was kept, not even its id. */
    REJECTED,
    /** It is a change feed's report of an erasure or a drop, which changes nothing here. */
    SKIPPED
  }

  /** The event's id; null if it had no readable one. */
  @Nullable String id();

  Outcome outcome();

  List<Reason> reasons();
}
