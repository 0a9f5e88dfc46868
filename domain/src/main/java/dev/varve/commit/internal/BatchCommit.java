package dev.varve.commit.internal;

import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.Observer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Tries once to commit a change in each of many tenants, in one transaction, for a job that visits
 * them all. It needs no thread for each tenant, and waits in no lane.
 *
 * <p>It stops at the first tenant that refuses the change, and never retries. The change must
 * therefore be safe to repeat, and the job commits it the ordinary way where a batch cannot.
 */
public final class BatchCommit<T> {
  /** Other writers wait for the batch, on SQLite all of them. */
  private static final Duration BUDGET = Duration.ofMillis(200);

  private static final long MAX_BYTES = 2L * VarveLimits.MIB;

  /** Why a batch did not go on. */
  public enum End {
    /** It reached its last tenant, or had no more room. */
    FULL,
    /** The tenant after the last result refused the change. */
    REFUSED,
    /** The store failed the transaction, which may have been committed all the same. */
    FAILED
  }

  /** The results of the first tenants, whose changes are committed. */
  public record Result<T>(List<T> results, End end) {}

  private final Store store;
  private final Time time;
  private final Observer observer;
  private final List<CommitRequest<T>> requests;
  private final List<Consumer<Observer>> reports = new ArrayList<>();

  BatchCommit(Store store, Time time, Observer observer, List<CommitRequest<T>> requests) {
    this.store = store;
    this.time = time;
    this.observer = observer;
    this.requests = requests;
  }

  Result<T> commit() {
    long began = time.nanos();
    Set<Partition> partitions = new HashSet<>();
    requests.forEach(request -> partitions.addAll(request.partitions()));
    Result<T> result;
    try {
      result = store.write(partitions, this::apply);
    } catch (StoreException failure) {
      if (failure instanceof StoreException.Conflict) {
        observer.count(Observer.Activity.CONFLICT, "store", 1);
      }
      return new Result<>(List.of(), End.FAILED);
    }
    if (!reports.isEmpty()) {
      observer.committed(result.results().size(), Duration.ofNanos(time.nanos() - began));
      reports.forEach(report -> report.accept(observer));
    }
    return result;
  }

  private Result<T> apply(Transaction transaction) {
    GroupAttempt.prefetch(requests, transaction);
    AdminQueue adminQueue = new AdminQueue();
    List<T> results = new ArrayList<>();
    long started = time.nanos();
    long bytes = 0;
    for (CommitRequest<T> request : requests) {
      WriteBuffer savepoint = new WriteBuffer(transaction, request.partitions());
      try {
        CommitContext commit = new CommitContext(request, savepoint, adminQueue);
        T result = request.change.apply(commit);
        commit.finish();
        results.add(result);
        reports.addAll(commit.reports());
      } catch (StoreException failure) {
        throw failure;
      } catch (RuntimeException refusal) {
        return new Result<>(results, End.REFUSED);
      }
      savepoint.applyTo(transaction);
      bytes += savepoint.size();
      if (bytes > MAX_BYTES || time.nanos() - started > BUDGET.toNanos()) {
        break;
      }
    }
    return new Result<>(results, End.FULL);
  }
}
