package dev.varve.adapters.postgres;

import dev.varve.ports.store.Partition;
import java.util.Set;

/** The advisory locks of one store: one for each partition, and one over them all. */
final class Locks {
  /** The server's lock table has room for a few thousand in all. */
  private static final int MOST_PARTITIONS = 512;

  private static final long FNV_OFFSET = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  private final long store;

  Locks(String prefix) {
    store = hash(FNV_OFFSET, "dev.varve/" + prefix);
  }

  long store() {
    return store;
  }

  /** Adds the statements that lock these partitions until the transaction ends. */
  void take(Set<Partition> partitions, Pipeline pipeline) {
    if (partitions.size() > MOST_PARTITIONS) {
      pipeline.add("SELECT pg_advisory_xact_lock(?)", store);
      return;
    }
    // Locks are taken in one order, so two writes cannot deadlock.
    long[] keys =
        partitions.stream().mapToLong(p -> hash(store, "/" + p.name())).sorted().toArray();
    pipeline.add(
        "SELECT count(pg_advisory_xact_lock_shared(?)) UNION ALL"
            + " SELECT count(pg_advisory_xact_lock(k)) FROM unnest(?::bigint[]) k",
        store,
        keys);
  }

  /** FNV-1a. Every server on a database must agree on it. A collision only makes a writer wait. */
  private static long hash(long seed, String text) {
    long hash = seed;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * FNV_PRIME;
    }
    return hash;
  }
}
