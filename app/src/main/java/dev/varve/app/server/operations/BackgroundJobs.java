package dev.varve.app.server.operations;

import dev.varve.Varve;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.spi.FleetJobs;
import dev.varve.spi.RetentionSweep;
import io.micronaut.scheduling.annotation.Scheduled;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Logger;

/**
 * The service's periodic jobs: rollouts, backfills, the admin ledger's queue, ledger expiry and
 * telemetry expiry. Each runs after {@link #start} and then at intervals, and is safe to run on
 * several servers at once. A failure is logged, and the job runs again at its next interval.
 */
@Singleton
public final class BackgroundJobs {
  private static final Logger LOG = Logger.getLogger(BackgroundJobs.class.getName());

  private final Varve varve;
  private final RetentionSweep retention;
  private final FleetJobs fleet;
  private final FleetJobs secondWorker;
  private final CompletableFuture<Void> startedOrStopped = new CompletableFuture<>();
  private volatile boolean stopped;
  private long quietUntil = System.nanoTime();

  /** The jobs act as the system, whoever started the service. */
  BackgroundJobs(Varve varve) {
    this.varve = varve.as(LedgerActor.SYSTEM.name());
    retention = new RetentionSweep(varve, () -> stopped);
    fleet = new FleetJobs(varve, () -> stopped);
    secondWorker = new FleetJobs(varve, () -> stopped);
  }

  /** Micronaut schedules the jobs before the server listens, so their first runs wait for this. */
  public void start() {
    startedOrStopped.complete(null);
  }

  @Scheduled(fixedDelay = "5s", scheduler = ServerThreads.JOBS)
  void finishBackfills() {
    run("backfill", varve::finishBackfills);
  }

  @Scheduled(fixedDelay = "5s", initialDelay = "5s", scheduler = ServerThreads.JOBS)
  void appendAdminEntries() {
    run("update of the admin ledger", fleet::appendAdminEntries);
  }

  @Scheduled(fixedDelay = "1s", scheduler = ServerThreads.JOBS)
  void advanceRollouts() {
    advanceRollouts(fleet);
  }

  /** Keeps rollouts going while the first worker waits for the store or for a long backfill. */
  @Scheduled(fixedDelay = "1s", initialDelay = "500ms", scheduler = ServerThreads.JOBS)
  void advanceRolloutsBeside() {
    advanceRollouts(secondWorker);
  }

  private void advanceRollouts(FleetJobs worker) {
    startedOrStopped.join();
    try {
      worker.advanceRollouts((table, failure) -> warnRarely("rollout of " + table, failure));
    } catch (RuntimeException failure) {
      warnRarely("search for rollouts", failure);
    }
  }

  /** A job that runs every second would otherwise fill the log during an outage. */
  private synchronized void warnRarely(String name, RuntimeException failure) {
    if (System.nanoTime() - quietUntil >= 0) {
      quietUntil = System.nanoTime() + Duration.ofSeconds(30).toNanos();
      warn(name, failure);
    }
  }

  /**
   * The sweep itself runs daily. Looking more often lets this server join one that another began.
   */
  @Scheduled(fixedDelay = "1m", scheduler = ServerThreads.JOBS)
  void expireLedgers() {
    run(
        "ledger expiry",
        () ->
            retention.expireLedgers(
                (tenant, failure) -> warn("ledger expiry of " + tenant, failure)));
  }

  @Scheduled(fixedDelay = "1m", scheduler = ServerThreads.JOBS)
  void expireTelemetry() {
    run(
        "telemetry expiry",
        () ->
            retention.expireTelemetry(
                (tenant, failure) -> warn("telemetry expiry of " + tenant, failure)));
  }

  private void run(String name, Runnable job) {
    startedOrStopped.join();
    try {
      if (!stopped) {
        job.run();
      }
    } catch (RuntimeException failure) {
      warn(name, failure);
    }
  }

  private void warn(String name, RuntimeException failure) {
    if (!stopped) {
      LOG.warning("The " + name + " failed. " + ServiceLog.describeFailure(failure));
    }
  }

  /** Work that is under way ends when the store closes, and resumes at the next start. */
  @PreDestroy
  void stop() {
    stopped = true;
    startedOrStopped.complete(null);
  }
}
