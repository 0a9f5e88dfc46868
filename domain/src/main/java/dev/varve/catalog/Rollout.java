package dev.varve.catalog;

import dev.varve.error.VarveException;
import dev.varve.schema.Fingerprint;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The progress of one table's rollout to all tenants, at the moment when it was read. */
public interface Rollout {
  /** Whether the rollout goes on. */
  enum State {
    /** Any service on the store works on it, as does a caller who waits for it. */
    RUNNING,
    /** It was paused, or its store was restored or copied while it ran. It can be resumed. */
    PAUSED,
    /** A canary failed, or too many tenants did. It can be resumed. */
    STOPPED,
    /** It has visited every tenant, though some may have failed. */
    FINISHED
  }

  /** The tenants that failed for one cause. */
  interface Failure {
    /** The name of an error code, or {@code rows_do_not_fit} for a change that was rolled back. */
    String cause();

    long tenants();

    /** The first few of those tenants. */
    List<String> examples();

    /** The error of the first. It names none of the tenant's rows. */
    VarveException error();
  }

  String table();

  Fingerprint fingerprint();

  OptionalLong version();

  State state();

  Instant startedAt();

  String startedBy();

  /** The wave that it has reached, from 1, or 0 while it is at the canaries. */
  int wave();

  /** The cumulative percentage of the tenants at which each wave ends. */
  List<Integer> waves();

  /** How many tenants it has to visit in all. */
  long tenants();

  /** How many visited tenants had each outcome. The failed ones are in {@link #failures}. */
  Map<EnsureResult.Outcome, Long> outcomes();

  /** The most common cause first. */
  List<Failure> failures();

  /** Whether {@code Tenants.create} gives this table to each new tenant. */
  boolean newTenants();

  /** How many workers have made progress in the last few seconds. */
  int workers();

  /**
   * Estimated from the pace since it was started or resumed. Empty unless it is making progress.
   */
  Optional<Duration> timeLeft();

  /**
   * The different {@link EnsureResult#warnings warnings} of the tenants visited so far, and at
   * least those about the schema itself.
   */
  List<String> warnings();

  default long failed() {
    return failures().stream().mapToLong(Failure::tenants).sum();
  }

  /** How many tenants it has visited, including those that failed. */
  default long visited() {
    return failed() + outcomes().values().stream().mapToLong(Long::longValue).sum();
  }
}
