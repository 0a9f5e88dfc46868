package dev.varve.catalog.spi;

import dev.varve.catalog.Fleet;

/** Counts backfills for the server's metrics. The {@link Fleet} of an embedded store is one. */
public interface BackfillCounter {
  /** How many backfills are in progress. Only the tenants that have work left are read. */
  long backfills();
}
