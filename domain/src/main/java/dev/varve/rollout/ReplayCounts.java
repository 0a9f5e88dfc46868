package dev.varve.rollout;

/** How many parked events a replay applied, how many failed, and how many remain parked. */
public interface ReplayCounts {
  long replayed();

  /** How many fit the schema and were refused by their table. They stay parked. */
  long failed();

  /** How many are still parked, failed ones among them. */
  long remaining();
}
