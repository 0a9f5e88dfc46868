package dev.varve.app.grpc;

import dev.varve.app.serving.Workers;
import dev.varve.error.VarveException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Hands gRPC's callbacks to the workers that HTTP uses too. gRPC cannot be refused a thread, so
 * when the line is full a callback runs where it is, only to refuse its call.
 */
record Line(Workers workers) implements Executor {
  private static final ThreadLocal<@Nullable VarveException> REFUSAL = new ThreadLocal<>();

  @Override
  public void execute(Runnable callback) {
    try {
      workers.requireRoom();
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

  /** Throws {@code exhausted} on a thread that must not wait for the store. */
  static void requireWorker() {
    VarveException full = REFUSAL.get();
    if (full != null) {
      throw full;
    }
  }
}
