package dev.varve.app.server.operations;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.ledger.internal.LedgerActor;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.internal.TenantSetting;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Runs the service's periodic jobs: backfills, ledger expiry and telemetry expiry. Each runs at
 * start-up and then at intervals, and is safe to run on several servers at once. A failure is
 * logged, and the job runs again at its next interval.
 */
public final class BackgroundJobs implements AutoCloseable {
  private static final Duration DAILY = Duration.ofDays(1);

  private final Varve varve;
  private final Consumer<String> warnings;
  private final ScheduledExecutorService timer =
      Executors.newScheduledThreadPool(
          2,
          work -> {
            Thread thread = new Thread(work, "varve-jobs");
            thread.setDaemon(true);
            return thread;
          });

  /** The jobs act as the system, whoever started the service. */
  public BackgroundJobs(Varve varve, Consumer<String> warnings) {
    this.varve = varve.as(LedgerActor.SYSTEM.name());
    this.warnings = warnings;
  }

  public void start() {
    every(Duration.ofSeconds(5), "backfill", varve::finishBackfills);
    every(DAILY, "ledger expiry", this::expireLedgers);
    every(DAILY, "telemetry expiry", this::expireTelemetry);
  }

  void expireTelemetry() {
    forEachTenantWith(
        TenantSetting.BUFFER_RETENTION_DAYS,
        "telemetry expiry",
        tenant -> tenant.telemetry().expire());
  }

  void expireLedgers() {
    forEachTenantWith(
        TenantSetting.RETENTION_CLASS, "ledger expiry", tenant -> tenant.ledger().expire());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // attempt lets no failure reach the future
  private void every(Duration interval, String name, Runnable job) {
    timer.scheduleWithFixedDelay(
        () -> attempt(name, job), 0, interval.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** One tenant's failure does not hold up the others. */
  private void forEachTenantWith(TenantSetting<?> setting, String name, Consumer<Tenant> job) {
    varve
        .tenants()
        .list()
        .takeWhile(tenant -> !timer.isShutdown())
        .filter(tenant -> tenant.settings().containsKey(setting.name()))
        .map(TenantInfo::name)
        .forEach(tenant -> attempt(name + " of " + tenant, () -> job.accept(varve.tenant(tenant))));
  }

  private void attempt(String name, Runnable job) {
    try {
      job.run();
    } catch (RuntimeException failure) {
      if (!timer.isShutdown()) {
        warnings.accept("The " + name + " failed. " + ServiceLog.describeFailure(failure));
      }
    }
  }

  /**
   * Starts no more work. What is under way ends when the store closes, and resumes at the next
   * start.
   */
  @Override
  public void close() {
    timer.shutdown();
  }
}
