package dev.varve.adapters.postgres;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Ends the sessions of Varve processes that froze while they held a store's locks. The server's
 * idle timeout stops counting at the first message of a pipeline, so it misses a client that
 * freezes after that. Before version 17, no other timeout covers it.
 */
final class StalledWriterTerminator {
  private static final long INTERVAL_NANOS = Duration.ofMillis(500).toNanos();

  // A session must be waiting for its client. One that waits for a synchronous standby has
  // committed, and ending it would show others a write that the standby may never get.
  // Release 0.1 takes no marker, so its writes are known by their name and the store's lock.
  private static final String END_SESSIONS =
      """
      SELECT pg_terminate_backend(a.pid) FROM pg_stat_activity a
      WHERE a.datname = current_database() AND a.pid <> pg_backend_pid()
        AND a.xact_start < clock_timestamp() - interval '%s seconds'
        AND a.wait_event_type = 'Client' AND pg_has_role(a.usesysid, 'USAGE')
        AND EXISTS (
          SELECT FROM pg_locks l, LATERAL (SELECT l.classid::bigint << 32 | l.objid::bigint) k (id)
          WHERE l.pid = a.pid AND l.locktype = 'advisory' AND l.objsubid = 1
            AND l.mode = 'ShareLock' AND l.granted
            AND (k.id = ? OR k.id = ? AND a.application_name = 'varve')
          OFFSET 0)"""
          .formatted(PostgresParameters.LOCK_HOLD.toSeconds());

  private final AdvisoryLocks locks;
  private final AtomicLong nextCheck = new AtomicLong(System.nanoTime());

  StalledWriterTerminator(AdvisoryLocks locks) {
    this.locks = locks;
  }

  /** True at most twice a second, since many writes can find a lock busy at once. */
  boolean isCheckDue() {
    long now = System.nanoTime();
    long due = nextCheck.get();
    return now - due >= 0 && nextCheck.compareAndSet(due, now + INTERVAL_NANOS);
  }

  /** A row for each session that it ends. */
  StatementPipeline endSessions() {
    return StatementPipeline.of(END_SESSIONS, locks.marker(), locks.store());
  }
}
