package dev.varve.adapters.postgres;

import dev.varve.ports.store.Partition;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Set;

/** The advisory locks of one store: one for each partition, and one over them all. */
final class AdvisoryLocks {
  /** The server's lock table has room for a few thousand in all. */
  private static final int MOST_PARTITIONS = 512;

  private static final long FNV_OFFSET = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  // CASE runs its branches in order, and costs the server less than several statements would. The
  // num_nulls tests are never true: they only call the functions. BEGIN READ WRITE would not do as
  // the first test, because it overrides default_transaction_read_only.
  private static final String START_WRITE =
      """
      SELECT CASE WHEN current_setting('transaction_read_only') = 'on' THEN -1
      WHEN num_nulls(set_config('lock_timeout', ?, true), %s, %s) < 0 THEN 0
      WHEN num_nulls(pg_advisory_xact_lock_shared(?)) < 0 THEN 0
      """
          .formatted(PostgresParameters.DURABLE_COMMIT, PostgresParameters.TRANSACTION_TIMEOUT);
  private static final String SHARE_STORE =
      START_WRITE + "WHEN num_nulls(pg_advisory_xact_lock_shared(?)) < 0 THEN 0 ";
  private static final String LOCK_ONE = "ELSE num_nulls(pg_advisory_xact_lock(?)) END";
  private static final String LOCK_STORE = START_WRITE + LOCK_ONE;
  private static final String LOCK_PARTITION = SHARE_STORE + LOCK_ONE;
  private static final String LOCK_PARTITIONS =
      SHARE_STORE + "ELSE (SELECT count(pg_advisory_xact_lock(k)) FROM unnest(?::bigint[]) k) END";

  private final long store;
  private final long marker;

  AdvisoryLocks(String prefix) {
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
  StatementPipeline take(Set<Partition> partitions, Duration wait) {
    StatementPipeline pipeline = new StatementPipeline();
    String timeout = String.valueOf(wait.toMillis());
    // Every other write shares the store's lock, whether or not it will change a shared key.
    if (partitions.size() > MOST_PARTITIONS || partitions.contains(Partition.SHARED_KEYS)) {
      pipeline.addChecked(AdvisoryLocks::checkWritable, LOCK_STORE, timeout, marker, store);
    } else if (partitions.size() == 1) {
      long key = partition(partitions.iterator().next());
      pipeline.addChecked(
          AdvisoryLocks::checkWritable, LOCK_PARTITION, timeout, marker, store, key);
    } else {
      // Locks are taken in one order, so two writes cannot deadlock.
      long[] keys = partitions.stream().mapToLong(this::partition).sorted().toArray();
      pipeline.addChecked(
          AdvisoryLocks::checkWritable, LOCK_PARTITIONS, timeout, marker, store, keys);
    }
    return pipeline;
  }

  private static void checkWritable(ResultSet row) throws SQLException {
    if (row.getLong(1) < 0) {
      throw new SQLException("the transaction is read-only", PostgresErrors.READ_ONLY);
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
