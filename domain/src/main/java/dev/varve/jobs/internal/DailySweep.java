package dev.varve.jobs.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.AllTenantsView;
import dev.varve.storage.internal.TenantReader;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A job that visits every tenant once a day, shared by ranges among all the servers of a store. */
public final class DailySweep {
  private static final Duration PERIOD = Duration.ofDays(1);
  private static final int PAGE = 2_000;

  /** Progress is saved this often, well within a lease. */
  private static final Duration STEP = Duration.ofSeconds(2);

  /** What a sweep does. */
  public interface Visitor {
    /** Those of the tenants that have work to be done. */
    List<Partition> select(AllTenantsView all, List<Partition> tenants);

    /** Does the work, which must be safe to repeat. */
    void visit(Partition tenant);
  }

  private record TenantPage(List<Partition> all, List<Partition> selected) {}

  private final String job;
  private final JobStore jobs;
  private final TenantReader system;
  private final Time time;
  private final long worker;
  private boolean hasRun;

  public DailySweep(String job, JobStore jobs, TenantReader system, Time time) {
    this.job = job;
    this.jobs = jobs;
    this.system = system;
    this.time = time;
    worker = jobs.newWorker();
  }

  /**
   * Works on the sweep that is under way until no range is free. If there is none, starts one on
   * the first call, and later whenever the last began a day ago.
   */
  public synchronized void run(Visitor visitor, BooleanSupplier stopped) {
    startIfDue(ranges());
    hasRun = true;
    while (!stopped.getAsBoolean()) {
      Optional<JobRange> range = jobs.claim(ranges(), worker);
      if (range.isEmpty()) {
        return;
      }
      JobRange advanced = step(range.get(), visitor, stopped);
      if (!stopped.getAsBoolean()) {
        // What a failover loses is done by the next day's sweep.
        jobs.save(range.get(), advanced, all -> true);
      }
    }
  }

  private List<JobRange> ranges() {
    return system.read(view -> JobRange.readAllIfIntact(view, job));
  }

  private void startIfDue(List<JobRange> last) {
    long previous = last.isEmpty() ? 0 : last.get(0).run();
    Instant began = Instant.EPOCH.plus(previous, ChronoUnit.MICROS);
    boolean due = !hasRun || Duration.between(began, time.now()).abs().compareTo(PERIOD) >= 0;
    if (due && last.stream().allMatch(JobRange::done)) {
      TenantRangePlanner planner = new TenantRangePlanner(system);
      long total = planner.tenants(tenant -> true).count();
      long run = Math.max(0, ChronoUnit.MICROS.between(Instant.EPOCH, time.now()));
      jobs.replace(
          last,
          planner.plan(job, run == previous ? run + 1 : run, tenant -> true, total, List.of(100)));
    }
  }

  private JobRange step(JobRange range, Visitor visitor, BooleanSupplier stopped) {
    long began = time.nanos();
    TenantPage page =
        system.readAllTenants(
            all -> {
              List<Partition> tenants = all.tenants(range.remaining(), PAGE);
              return new TenantPage(tenants, visitor.select(all, tenants));
            });
    for (Partition tenant : page.selected()) {
      visitor.visit(tenant);
      if (stopped.getAsBoolean() || time.nanos() - began > STEP.toNanos()) {
        return range.advancedTo(tenant.name(), false, Bytes.EMPTY);
      }
    }
    return page.all().size() < PAGE
        ? range.advancedTo(range.position(), true, Bytes.EMPTY)
        : range.advancedTo(page.all().get(PAGE - 1).name(), false, Bytes.EMPTY);
  }
}
