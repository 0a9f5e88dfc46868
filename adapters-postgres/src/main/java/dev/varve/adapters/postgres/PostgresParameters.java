package dev.varve.adapters.postgres;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;

/** The server's settings that a store relies on, as SQL that sets them. */
final class PostgresParameters {
  /** How long a write may hold its locks before others may end it. */
  static final Duration LOCK_HOLD = Duration.ofSeconds(10);

  static final Duration STATEMENT_TIMEOUT = Duration.ofSeconds(20);

  private static final Map<String, String> GENERAL =
      Map.of(
          "idle_in_transaction_session_timeout", LOCK_HOLD.toSeconds() + "s",
          // For reads, and for setting up the tables. A write sets a much shorter one.
          "lock_timeout", "15s",
          "statement_timeout", STATEMENT_TIMEOUT.toSeconds() + "s",
          // A commit that stopped waiting for its standby says so only in a warning.
          "client_min_messages", "warning",
          // Every statement walks a primary key, whatever the statistics of a young table say.
          "enable_seqscan", "off",
          "enable_bitmapscan", "off",
          "jit", "off",
          "max_parallel_workers_per_gather", "0",
          "plan_cache_mode", "force_generic_plan");

  /** These watch the server's own socket, so they are of no use behind a pooler. */
  private static final Map<String, String> SOCKET =
      Map.of(
          "tcp_keepalives_idle", "4",
          "tcp_keepalives_interval", "2",
          "tcp_keepalives_count", "3",
          "tcp_user_timeout", LOCK_HOLD.toSeconds() + "s");

  /** A statement for a direct connection, whose session is Varve's alone. */
  static final String FOR_SESSION = "SELECT " + calls(GENERAL, false) + ", " + calls(SOCKET, false);

  /** A statement whose effect ends with its transaction, for a connection through a pooler. */
  static final String FOR_TRANSACTION = "SELECT num_nulls(" + calls(GENERAL, true) + ")";

  /**
   * An expression that makes this transaction's commit wait for the disk and for any synchronous
   * standby. It is set every time, because a reload can change the default under an open session.
   */
  static final String DURABLE_COMMIT =
      "set_config('synchronous_commit', CASE WHEN current_setting('synchronous_commit')"
          + " IN ('off', 'local') THEN 'on' ELSE current_setting('synchronous_commit') END, true)";

  /** An expression that ends this transaction after {@link #LOCK_HOLD}, from version 17 on. */
  static final String TRANSACTION_TIMEOUT =
      "CASE WHEN current_setting('transaction_timeout', true) IS NOT NULL"
          + " THEN set_config('transaction_timeout', '%ss', true) END"
              .formatted(LOCK_HOLD.toSeconds());

  private PostgresParameters() {}

  private static String calls(Map<String, String> settings, boolean local) {
    return new TreeMap<>(settings)
        .entrySet().stream()
            .map(s -> "set_config('%s', '%s', %s)".formatted(s.getKey(), s.getValue(), local))
            .collect(joining(", "));
  }
}
