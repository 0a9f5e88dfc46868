package dev.varve.rollout;

/** What a replay of parked events did. */
public interface ReplayCounts {
  long replayed();

  /** How many fit the schema and were refused by their table. They stay parked. */
  long failed();

  /** How many are still parked, failed ones among them. */
  long remaining();
}
