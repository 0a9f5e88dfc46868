package dev.varve.ledger.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.Observer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import dev.varve.tenancy.internal.Backoff;
import dev.varve.tenancy.internal.StoreFailures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes some requests to their end in one store transaction: tries again when that did not commit,
 * and settles an unknown outcome by looking for the commit before it applies anything again.
 */
final class Group {
  private static final Duration PATIENCE = Duration.ofSeconds(15);
  private static final int MAX_FAILURES = 500;

  private final Store store;
  private final Time time;
  private final Observer observer;
  private final List<Request<?>> requests;
  private final Set<Partition> partitions = new HashSet<>();
  private final List<Attempt> unknown = new ArrayList<>();
  private @Nullable Attempt latest;

  Group(Store store, Time time, Observer observer, List<Request<?>> requests) {
    this.store = store;
    this.time = time;
    this.observer = observer;
    this.requests = requests;
    for (Request<?> request : requests) {
      partitions.add(request.tenant);
      if (request.change.reach() != Change.Reach.TENANT) {
        partitions.add(Partition.SYSTEM);
      }
    }
  }

  /** Ends every request but those that it returns, for which the transaction had no room. */
  List<Request<?>> commit() {
    try {
      long started = time.nanos();
      return untilKnown().reply(observer, Duration.ofNanos(time.nanos() - started));
    } catch (StoreException failure) {
      if (unknown.isEmpty() && requests.size() > 1 && mayBeOneRequestsFault(failure)) {
        List<Request<?>> left = new ArrayList<>();
        requests.forEach(
            request -> left.addAll(new Group(store, time, observer, List.of(request)).commit()));
        return left;
      }
      failAll(() -> unknown.isEmpty() ? StoreFailures.translate(failure) : unsettled(failure));
    } catch (RuntimeException | Error fault) {
      // Whatever went wrong, the other callers must not be left waiting.
      failAll(
          () ->
              new VarveException(
                  ErrorCode.OUTCOME_UNKNOWN,
                  "Cannot tell whether the write committed: "
                      + fault
                      + ". Read the data to find out.",
                  fault));
    }
    return List.of();
  }

  private Attempt untilKnown() {
    long started = time.nanos();
    for (int failures = 1; ; failures++) {
      try {
        latest = null;
        return store.write(partitions, this::settleOrApply);
      } catch (StoreException failure) {
        if (failure instanceof StoreException.OutcomeUnknown && latest != null) {
          unknown.add(latest);
        }
        if (failure instanceof StoreException.Conflict) {
          observer.count(Observer.Activity.CONFLICT, "store", 1);
        }
        boolean patient = failures < MAX_FAILURES && time.nanos() - started < PATIENCE.toNanos();
        if (!patient || !isWorthRepeating(failure)) {
          throw failure;
        }
        Backoff.pause(time, failures);
      }
    }
  }

  private Attempt settleOrApply(Transaction transaction) {
    for (Attempt earlier : unknown) {
      if (earlier.isIn(transaction)) {
        return earlier;
      }
    }
    unknown.forEach(earlier -> earlier.fence(transaction));
    latest = Attempt.apply(requests, unknown.size(), transaction, partitions, time);
    return latest;
  }

  private boolean isWorthRepeating(StoreException failure) {
    if (failure instanceof StoreException.Conflict
        || failure instanceof StoreException.OutcomeUnknown) {
      return true;
    }
    if (failure instanceof StoreException.TooOld) {
      return requests.size() == 1 || !unknown.isEmpty();
    }
    // An outage is reported at once, unless an answer is owed for a commit that it hid.
    return failure instanceof StoreException.Unavailable && !unknown.isEmpty();
  }

  private static boolean mayBeOneRequestsFault(StoreException failure) {
    return !(failure instanceof StoreException.Unavailable
        || failure instanceof StoreException.Conflict);
  }

  private static VarveException unsettled(StoreException failure) {
    return new VarveException(
        ErrorCode.OUTCOME_UNKNOWN,
        "Cannot tell whether the write committed: the store did not answer, and still does not. Read the data to find out, or repeat the request with its idempotency key.",
        failure);
  }

  private void failAll(Supplier<VarveException> failure) {
    requests.stream()
        .filter(request -> !request.hasEnded())
        .forEach(request -> request.fail(failure.get()));
  }
}
