package dev.varve.replication.spi;

import java.util.function.BooleanSupplier;

/**
 * Drives a started replication node, a step at a time or in a loop, and reports its health. The
 * caller's thread does the work.
 */
public interface RunningNode {
  NodeHealth health();

  /** Gives the schema as it is now the name of the migration that made it. */
  void label(String migration);

  /**
   * Does one round of sending, receiving and maintenance, and returns whether there was any work.
   */
  boolean step();

  /** Runs steps until told to stop. Keeps retrying while the bus is down or the file is locked. */
  void run(BooleanSupplier stop);
}
