package dev.varve.rollout;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What became of one event. */
public interface EventResult {
  /** Each but {@link #REJECTED} is durable, so the sender may forget the event. */
  enum Outcome {
    APPLIED,
    PARKED,
    /** An event with this id was applied or parked before. */
    DUPLICATE,
    /** Nothing of it was kept, not even its id. */
    REJECTED
  }

  /** Null if it had none that could be read. */
  @Nullable String id();

  Outcome outcome();

  List<Reason> reasons();
}
