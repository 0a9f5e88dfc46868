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
import java.util.function.Function;

/**
 * Commits a change in each of many tenants, in order and in few transactions, for a job that visits
 * them all. It needs no thread for each tenant, and waits in no lane. It stops at the first tenant
 * where the change fails.
 *
 * <p>After a conflict it tries fewer tenants, to get past one that is busy. Any other failure hands
 * the requests to their lanes, which retry them and settle unknown outcomes. A change that wrote
 * nothing may have read what is not yet durable, so the job must end with a write of its own.
 */
final class BatchCommit<T> {
  /** Other writers wait for a transaction, on SQLite all of them. */
  private static final Duration BUDGET = Duration.ofMillis(200);

  private static final long MAX_BYTES = 2L * VarveLimits.MIB;

  private final Store store;
  private final Time time;
  private final Observer observer;
  private final Function<CommitRequest<T>, T> lanes;
  private final List<T> results = new ArrayList<>();

  /** The runs of the latest transaction, one for each of its first requests. */
  private final List<RequestRun> runs = new ArrayList<>();

  BatchCommit(Store store, Time time, Observer observer, Function<CommitRequest<T>, T> lanes) {
    this.store = store;
    this.time = time;
    this.observer = observer;
    this.lanes = lanes;
  }

  /** Returns the results up to the first tenant where the change failed. */
  List<T> commit(List<CommitRequest<T>> requests) {
    int size = requests.size();
    for (boolean goesOn = true; goesOn && results.size() < requests.size(); ) {
      int done = results.size();
      List<CommitRequest<T>> batch = requests.subList(done, Math.min(requests.size(), done + size));
      try {
        goesOn = commitTogether(batch);
        size = 2 * batch.size();
      } catch (StoreException failure) {
        boolean conflict = failure instanceof StoreException.Conflict;
        if (conflict) {
          observer.count(Observer.Activity.CONFLICT, "store", 1);
        }
        size = Math.max(1, batch.size() / 4);
        goesOn = (conflict && batch.size() > 1) || commitInLanes(batch, failure);
      }
    }
    return results;
  }

  private boolean commitTogether(List<CommitRequest<T>> batch) {
    long began = time.nanos();
    Set<Partition> partitions = new HashSet<>();
    batch.forEach(request -> partitions.addAll(request.partitions()));
    runs.clear();
    boolean accepted = store.write(partitions, transaction -> apply(batch, transaction));
    if (runs.stream().anyMatch(RequestRun::wrote)) {
      observer.committed(runs.size(), Duration.ofNanos(time.nanos() - began));
    }
    for (int i = 0; i < runs.size(); i++) {
      runs.get(i).reports().forEach(report -> report.accept(observer));
      runs.get(i).reply().run();
      results.add(batch.get(i).result());
    }
    return accepted;
  }

  /** Returns false if a tenant refused the change. */
  private boolean apply(List<CommitRequest<T>> batch, Transaction transaction) {
    GroupAttempt.prefetch(batch, transaction);
    List<Partition> tenants = batch.stream().map(request -> request.tenant).toList();
    BatchPrefetcher reads = new BatchPrefetcher(transaction, tenants, batch.get(0).expectedReads());
    AdminQueue adminQueue = new AdminQueue();
    long started = time.nanos();
    long bytes = 0;
    for (CommitRequest<T> request : batch) {
      WriteBuffer savepoint = new WriteBuffer(reads, request.partitions());
      try {
        runs.add(RequestRun.of(request, savepoint, adminQueue));
      } catch (StoreException failure) {
        throw failure;
      } catch (RuntimeException refusal) {
        return false;
      }
      savepoint.applyTo(transaction);
      reads.nextTenant();
      bytes += savepoint.size();
      if (bytes > MAX_BYTES || time.nanos() - started > BUDGET.toNanos()) {
        break;
      }
    }
    return true;
  }

  private boolean commitInLanes(List<CommitRequest<T>> batch, StoreException failure) {
    int unsure = failure instanceof StoreException.OutcomeUnknown ? runs.size() : 0;
    for (int i = 0; i < Math.max(1, unsure); i++) {
      if (i < unsure && runs.get(i).wrote()) {
        batch.get(i).unsettled.add(runs.get(i));
      }
      try {
        results.add(lanes.apply(batch.get(i)));
      } catch (RuntimeException refusal) {
        return false;
      }
    }
    return true;
  }
}
