package dev.varve.app.server.http;

import dev.varve.app.server.operations.RequestWorkerPool;
import io.micronaut.context.annotation.Bean;
import io.micronaut.context.annotation.Factory;
import io.micronaut.scheduling.instrument.InstrumentedExecutorService;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.concurrent.ExecutorService;

/**
 * The executors that routes name in {@code @ExecuteOn}. {@link AuthenticationFilter} moves a
 * request to its route's pool, so the route then runs on the same thread instead of queueing again.
 */
@Factory
final class RouteExecutors {
  /** For a route that reaches the store. See {@link RequestWorkerPool}. */
  static final String WORKERS = "requests";

  /** For metrics, which must not wait behind other requests. */
  static final String SCRAPERS = "scrapers";

  @Singleton
  @Named(WORKERS)
  ExecutorService workers(RequestWorkerPool pool) {
    return new SameThreadExecutor(pool);
  }

  @Singleton
  @Named(SCRAPERS)
  @Bean(preDestroy = "shutdown")
  ExecutorService scrapers() {
    return new SameThreadExecutor(new RequestWorkerPool(2, 16, 0));
  }

  /** Runs a task at once on a thread of the pool, and queues it from any other thread. */
  private record SameThreadExecutor(RequestWorkerPool pool) implements InstrumentedExecutorService {
    @Override
    public ExecutorService getTarget() {
      return pool;
    }

    @Override
    public void execute(Runnable task) {
      if (pool.ownsCurrentThread()) {
        task.run();
      } else {
        pool.execute(task);
      }
    }
  }
}
