package dev.varve.benchmarks.faults;

import java.time.Duration;

/**
 * How much to do.
 *
 * @param rounds kills of the service; the other faults that repeat take a tenth as many
 * @param quick whether to leave out what takes long by its nature
 */
record Plan(int rounds, long seed, Duration soak, int soakRate, boolean quick) {
  int repeats() {
    return Math.max(1, rounds / 10);
  }
}
