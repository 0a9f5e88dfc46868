package dev.varve.app.server.grpc;

import dev.varve.app.server.operations.RequestWorkerPool;
import dev.varve.error.VarveException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Runs gRPC's callbacks on the worker pool that HTTP also uses. gRPC's executor must not reject a
 * task, so when the queue is full the callback runs on the calling thread, only to fail its call
 * with {@code exhausted}.
 */
record GrpcCallExecutor(RequestWorkerPool workers) implements Executor {
  private static final ThreadLocal<@Nullable VarveException> REFUSAL = new ThreadLocal<>();

  @Override
  public void execute(Runnable callback) {
    try {
      workers.requireQueueSpace();
      workers.execute(callback);
    } catch (VarveException full) {
      REFUSAL.set(full);
      try {
        callback.run();
      } finally {
        REFUSAL.remove();
      }
    }
  }

  /**
   * Throws {@code exhausted} if the callback is running outside the pool, on a thread that must not
   * wait for the store.
   */
  static void requireWorker() {
    VarveException full = REFUSAL.get();
    if (full != null) {
      throw full;
    }
  }
}
