package dev.varve.commit.internal;

import dev.varve.error.VarveException;
import dev.varve.ports.Observer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.storage.internal.StoreFailures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tries once to commit some requests in one store transaction. After a failure it decides, for each
 * request, whether that is the answer or the request is tried again.
 */
final class CommitGroup {
  /**
   * How the try ended.
   *
   * @param unfinished the requests that have no answer yet
   * @param failed whether the store failed the transaction, for a reason other than an interrupt
   */
  record Result(List<CommitRequest<?>> unfinished, boolean failed) {}

  /** A tenant is stalled when its oldest request has met conflicts for this long. */
  private static final Duration STALLED_AFTER = Duration.ofSeconds(2);

  /**
   * How many requests of a stalled tenant go on waiting. Each holds its caller's thread, and more
   * would leave a server no threads for its other tenants.
   */
  private static final int STALLED_WAITERS = 8;

  private final Store store;
  private final Time time;
  private final Observer observer;
  private final List<CommitRequest<?>> requests;
  private @Nullable GroupAttempt applied;

  CommitGroup(Store store, Time time, Observer observer, List<CommitRequest<?>> requests) {
    this.store = store;
    this.time = time;
    this.observer = observer;
    this.requests = requests;
  }

  Result commit() {
    long began = time.nanos();
    Set<Partition> partitions = new HashSet<>();
    requests.forEach(request -> partitions.addAll(request.partitions()));
    try {
      GroupAttempt attempt =
          store.write(
              partitions, transaction -> applied = GroupAttempt.apply(requests, transaction, time));
      return new Result(attempt.reply(observer, Duration.ofNanos(time.nanos() - began)), false);
    } catch (RuntimeException | Error failure) {
      // Whatever went wrong, the other callers must not be left waiting.
      return afterFailure(failure, began);
    }
  }

  private Result afterFailure(Throwable failure, long began) {
    boolean mayHaveCommitted =
        failure instanceof StoreException.OutcomeUnknown || !(failure instanceof StoreException);
    if (applied != null && mayHaveCommitted) {
      applied.markUnknown();
    }
    if (failure instanceof StoreException.Conflict) {
      observer.count(Observer.Activity.CONFLICT, "store", 1);
    }
    boolean interrupted = Thread.currentThread().isInterrupted();
    boolean severalTenants = requests.stream().map(each -> each.tenant).distinct().count() > 1;
    boolean halves = !interrupted && (severalTenants || mayBeOneRequestsFault(failure));
    boolean stalled =
        !severalTenants
            && failure instanceof StoreException.Conflict
            && requests.get(0).retries.hasFailedFor(STALLED_AFTER, time.nanos());
    List<CommitRequest<?>> unfinished = new ArrayList<>();
    for (CommitRequest<?> request : requests) {
      request.retries.noteFailure(began);
      if (halves) {
        request.retries.halveGroupOf(requests.size());
      } else if (failure instanceof StoreException.Conflict) {
        request.retries.liftGroupLimit();
      }
      boolean shed = stalled && unfinished.size() >= STALLED_WAITERS && request.unsettled.isEmpty();
      if (interrupted
          ? hasTimeLeft(request)
          : !shed && isRetried(request, failure, severalTenants)) {
        unfinished.add(request);
      } else {
        request.fail(answer(request, failure));
      }
    }
    return new Result(unfinished, !interrupted);
  }

  private static boolean mayBeOneRequestsFault(Throwable failure) {
    return !(failure instanceof StoreException.Conflict
        || failure instanceof StoreException.OutcomeUnknown
        || failure instanceof StoreException.Unavailable);
  }

  private boolean isRetried(CommitRequest<?> request, Throwable failure, boolean severalTenants) {
    if (failure instanceof StoreException.Unavailable) {
      // An outage is reported soon: after one try apart from the other tenants, one of which may
      // be the cause. Only a request that may have been committed waits for the store to return.
      return request.unsettled.isEmpty()
          ? severalTenants && !request.retries.isSpent(time.nanos())
          : hasTimeLeft(request);
    }
    if (failure instanceof StoreException.TooOld || !mayBeOneRequestsFault(failure)) {
      return hasTimeLeft(request);
    }
    // A retry would fail in the same way, so go on only to find whose request is the cause.
    return requests.size() > 1;
  }

  /** A first try that hung for the whole budget still earns a second. */
  private boolean hasTimeLeft(CommitRequest<?> request) {
    return request.retries.hasFailedOnce() || !request.retries.isSpent(time.nanos());
  }

  private static VarveException answer(CommitRequest<?> request, Throwable failure) {
    if (!(failure instanceof StoreException fromStore)) {
      return UnknownOutcomes.unknown(failure.toString(), failure);
    }
    return request.unsettled.isEmpty()
        ? StoreFailures.translate(fromStore)
        : UnknownOutcomes.unknown("the store did not answer, and still does not", failure);
  }
}
