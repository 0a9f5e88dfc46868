package dev.varve.benchmarks.faults;

import java.time.Duration;

/**
 * The settings of a fault run: its rounds, its seed, and the length and rate of its soak test.
 *
 * @param rounds kills of the service; the other faults that repeat take a tenth as many
 * @param tenants how many the rollout changes
 * @param quick whether to leave out what takes long by its nature
 */
record FaultRunSettings(
    int rounds, long seed, Duration soak, int soakRate, int tenants, boolean quick) {
  int repeats() {
    return Math.max(1, rounds / 10);
  }
}
