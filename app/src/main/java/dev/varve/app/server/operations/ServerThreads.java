package dev.varve.app.server.operations;

import io.micronaut.context.annotation.Bean;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** Creates the server's thread pools. None of their threads keeps the process alive. */
@Factory
final class ServerThreads {
  static final String JOBS = "jobs";

  @Singleton
  @Bean(preDestroy = "shutdown", typed = RequestWorkerPool.class)
  RequestWorkerPool requestWorkers() {
    return RequestWorkerPool.forThisHeap();
  }

  @Singleton
  @Named(JOBS)
  @Bean(preDestroy = "shutdown")
  ScheduledExecutorService jobThreads() {
    // One for each job, since a rollout or a sweep can run for hours.
    return Executors.newScheduledThreadPool(6, new DaemonThreadFactory("varve-jobs"));
  }
}
