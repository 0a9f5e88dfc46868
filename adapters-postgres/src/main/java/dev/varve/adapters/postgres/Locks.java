package dev.varve.adapters.postgres;

import dev.varve.ports.store.Partition;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Set;

/** The advisory locks of one store: one for each partition, and one over them all. */
final class Locks {
  /** The server's lock table has room for a few thousand in all. */
  private static final int MOST_PARTITIONS = 512;

  private static final long FNV_OFFSET = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  // The parts run in order, so the timeouts apply to the locks. Only the first can be negative.
  // BEGIN READ WRITE would not do as a check: it overrides default_transaction_read_only.
  private static final String PREPARE =
      "SELECT -current_setting('transaction_read_only')::boolean::int UNION ALL"
          + " SELECT num_nulls(set_config('lock_timeout', ?, true), %s, %s) UNION ALL"
              .formatted(ServerSettings.DURABLE_COMMIT, ServerSettings.TRANSACTION_TIMEOUT)
          + " SELECT count(pg_advisory_xact_lock_shared(?)) UNION ALL ";
  private static final String LOCK_STORE = PREPARE + "SELECT count(pg_advisory_xact_lock(?))";
  private static final String LOCK_PARTITIONS =
      PREPARE
          + "SELECT count(pg_advisory_xact_lock_shared(?)) UNION ALL"
          + " SELECT count(pg_advisory_xact_lock(k)) FROM unnest(?::bigint[]) k";

  private final long store;
  private final long marker;

  Locks(String prefix) {
    store = hash(FNV_OFFSET, "dev.varve/" + prefix);
    marker = hash(store, "#writer");
  }

  long store() {
    return store;
  }

  /** A shared lock that nobody waits for. It tells Varve's transactions from other sessions. */
  long marker() {
    return marker;
  }

  long partition(Partition partition) {
    return hash(store, "/" + partition.name());
  }

  /**
   * The statement that starts a write. It locks these partitions until the transaction ends, sets
   * the write's timeouts and durability, and fails on a read-only server.
   *
   * @param wait how long the write waits for any one lock, here or in a later statement
   */
  Pipeline take(Set<Partition> partitions, Duration wait) {
    Pipeline pipeline = new Pipeline();
    String timeout = String.valueOf(wait.toMillis());
    if (partitions.size() > MOST_PARTITIONS) {
      pipeline.addChecked(Locks::checkWritable, LOCK_STORE, timeout, marker, store);
    } else {
      // Locks are taken in one order, so two writes cannot deadlock.
      long[] keys = partitions.stream().mapToLong(this::partition).sorted().toArray();
      pipeline.addChecked(Locks::checkWritable, LOCK_PARTITIONS, timeout, marker, store, keys);
    }
    return pipeline;
  }

  private static void checkWritable(ResultSet row) throws SQLException {
    if (row.getLong(1) < 0) {
      throw new SQLException("the transaction is read-only", Failures.READ_ONLY);
    }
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
