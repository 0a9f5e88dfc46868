package dev.varve.jobs.internal;

import dev.varve.commit.internal.RetryBudget;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.FenceState;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import dev.varve.storage.internal.AllTenantsView;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Leases jobs' ranges and saves their progress. These writes record no ledger entry, and each locks
 * only its own range, so they conflict with no tenant and with no other range.
 */
public final class JobStore implements AutoCloseable {
  private final Store store;
  private final Time time;
  private final AtomicLong workers = new AtomicLong();
  private volatile boolean closed;

  public JobStore(Store store, Time time) {
    this.store = store;
    this.time = time;
  }

  /**
   * An id for a new worker, which is never 0. It comes from the clock, since drawing it would make
   * seeded ledger ids depend on who works.
   */
  public long newWorker() {
    long mixer = 0x9e3779b97f4a7c15L;
    return ((time.nanos() * mixer + time.now().toEpochMilli()) * mixer
            + 2 * workers.incrementAndGet())
        | 1;
  }

  /** A number for a job's next run, which a failover does not make repeat. */
  public long nextRun(long previous) {
    return Math.max(previous + 1, ChronoUnit.MICROS.between(Instant.EPOCH, time.now()));
  }

  /** The workers that hold a lease. A worker's other ranges are its own for as long as it does. */
  public static Set<Long> liveWorkers(List<JobRange> ranges, Instant now) {
    return ranges.stream()
        .filter(range -> range.isLeasedAt(now))
        .map(JobRange::worker)
        .collect(Collectors.toSet());
  }

  /** Leases the worker's own range or the first free one; empty if there is none to work on now. */
  public Optional<JobRange> claim(List<JobRange> ranges, long worker) {
    Instant now = time.now();
    Set<Long> live = liveWorkers(ranges, now);
    List<JobRange> open = ranges.stream().filter(range -> !range.done()).toList();
    return open.stream()
        .filter(range -> range.stage() == open.get(0).stage())
        .filter(range -> range.worker() == worker || !live.contains(range.worker()))
        .sorted(Comparator.comparing(range -> range.worker() != worker))
        .flatMap(range -> lease(range, worker, now).stream())
        .findFirst();
  }

  /**
   * Returns an action that renews the range's lease whenever half of it has passed. A worker runs
   * it between the commits of a long piece of work, such as one tenant's backfill.
   */
  public Runnable leaseRenewal(JobRange range) {
    AtomicReference<JobRange> held = new AtomicReference<>(range);
    return () -> {
      try {
        lease(Objects.requireNonNull(held.get()), range.worker(), time.now()).ifPresent(held::set);
      } catch (VarveException ignored) {
        // The work itself has not failed. At worst the lease ends, and another worker joins in.
      }
    };
  }

  private Optional<JobRange> lease(JobRange seen, long worker, Instant now) {
    if (seen.worker() == worker && seen.isLeasedAt(now.plus(JobRange.LEASE.dividedBy(2)))) {
      return Optional.of(seen);
    }
    JobRange leased = seen.leasedTo(worker, now);
    return write(
        seen,
        (system, all) -> {
          JobRange stored = stored(system, seen);
          // The lease may be this worker's own, from a commit that got no answer.
          boolean free =
              stored != null
                  && (stored.equals(seen) || (stored.worker() == worker && isAt(stored, seen)));
          if (free) {
            leased.write(system);
          }
          return free ? Optional.of(leased) : Optional.empty();
        });
  }

  /**
   * Saves a range's progress and renews its lease, unless another worker was quicker.
   *
   * @param stillHolds whether the store has the work that was done. A failover may have lost it
   */
  public void save(JobRange before, JobRange after, Predicate<AllTenantsView> stillHolds) {
    write(
        before,
        (system, all) -> {
          JobRange stored = stored(system, before);
          if (stored != null && isAt(stored, before) && stillHolds.test(all)) {
            after.leasedTo(after.worker(), time.now()).write(system);
          }
          return true;
        });
  }

  /** Replaces a job's ranges with those of a new run, unless another server has just done so. */
  public void replace(List<JobRange> old, List<JobRange> next) {
    write(
        next.get(0),
        (system, all) -> {
          String job = next.get(0).job();
          List<JobRange> stored = JobRange.readAllIfIntact(system, job);
          if (stored.isEmpty() || (!old.isEmpty() && stored.get(0).run() == old.get(0).run())) {
            JobRange.scan(system, Keyspace.jobRanges(job))
                .forEach(item -> system.delete(item.typedKey()));
            next.forEach(range -> range.write(system));
          }
          return true;
        });
  }

  /** Leases a job that has no ranges, and tells whether the worker has it now. */
  public boolean claimWhole(String job, long worker) {
    JobRange whole = JobRange.of(job, 0, 0, 0, "", null);
    return write(
        whole,
        (system, all) -> {
          JobRange stored = JobRange.readAllIfIntact(system, job).stream().findFirst().orElse(null);
          boolean free =
              stored == null || stored.worker() == worker || !stored.isLeasedAt(time.now());
          if (free) {
            whole.leasedTo(worker, time.now()).write(system);
          }
          return free;
        });
  }

  private static boolean isAt(JobRange stored, JobRange expected) {
    return !stored.done() && stored.position().equals(expected.position());
  }

  private static @Nullable JobRange stored(TenantView system, JobRange range) {
    Bytes value = system.get(range.key());
    return value == null ? null : JobRange.decode(value);
  }

  private <T> T write(JobRange range, BiFunction<WritableTenantView, AllTenantsView, T> work) {
    if (closed) {
      throw Errors.cannot(ErrorCode.UNAVAILABLE, "write", "the store is closed", "Open it again");
    }
    Partition lock = new Partition("_job" + range.job().hashCode() + "/" + range.number());
    Set<Partition> partitions = Set.of(store.hasSharedKeys() ? lock : Partition.SYSTEM);
    Function<Transaction, T> attempt =
        transaction -> {
          WritableTenantView system =
              new WritableTenantView(Partition.SYSTEM, transaction.shared());
          Bytes head = system.getAll(List.of(Keyspace.HEAD, range.key())).get(0);
          if (head == null) {
            throw Errors.cannot(
                ErrorCode.UNAVAILABLE,
                "run a job",
                "an import or a copy into the store has not finished",
                "Let that end");
          }
          FenceState.fromHead(head).requireOpen(Partition.SYSTEM);
          return work.apply(system, new AllTenantsView(transaction));
        };
    return RetryBudget.retrying(time, () -> store.write(partitions, attempt));
  }

  /** Refuses further writes, so that a failure that closing causes is not saved as a tenant's. */
  @Override
  public void close() {
    closed = true;
  }
}
