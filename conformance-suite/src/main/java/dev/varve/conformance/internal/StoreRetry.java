package dev.varve.conformance.internal;

import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Retries a store call after a conflict or an expired transaction, which any store may report at
 * any time.
 */
public final class StoreRetry {
  private static final int ATTEMPTS = 500;
  private static final int ATTEMPTS_AFTER_TOO_OLD = 3;

  private StoreRetry() {}

  public static <T> T read(Store store, Function<Snapshot, T> work) {
    return call(() -> store.read(work));
  }

  public static void write(Store store, Set<Partition> partitions, Consumer<Transaction> work) {
    call(
        () ->
            store.write(
                partitions,
                tx -> {
                  work.accept(tx);
                  return true;
                }));
  }

  public static <T> T call(Supplier<T> call) {
    int tooOld = 0;
    for (int attempt = 1; ; attempt++) {
      try {
        return call.get();
      } catch (StoreException.Conflict e) {
        if (attempt >= ATTEMPTS) {
          throw e;
        }
        Time.system().pause(Duration.ofMillis(Math.min(attempt - 1, 10)));
      } catch (StoreException.TooOld e) {
        if (++tooOld == ATTEMPTS_AFTER_TOO_OLD) {
          throw e;
        }
      }
    }
  }
}
