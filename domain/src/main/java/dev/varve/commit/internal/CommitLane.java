package dev.varve.commit.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ports.Observer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Store;
import java.util.List;

/**
 * Commits the requests of some tenants in groups. Requests that arrive while a commit is in flight
 * share the next one. When a group fails, its tenants retry in separate queues, so a tenant that is
 * locked or contended holds up no other.
 *
 * <p>A lane has no thread. A caller that finds its queue idle becomes the queue's leader and runs
 * the commit, so a lone request waits for nobody. When the leader's own request has left the queue,
 * a waiting caller takes over.
 */
final class CommitLane implements AutoCloseable {
  private final Store store;
  private final Time time;
  private final Observer observer;

  /** Guarded by this lane's monitor, with every queue in it. */
  private final TenantQueues queues;

  private int leaders;
  private boolean closed;

  CommitLane(Store store, Time time, Observer observer) {
    this.store = store;
    this.time = time;
    this.observer = observer;
    queues = new TenantQueues(time);
  }

  <T> T commit(CommitRequest<T> request) {
    join(request);
    try {
      for (CommitQueue queue = request.awaitTurn(time);
          queue != null;
          queue = request.awaitTurn(time)) {
        lead(queue, request);
      }
    } finally {
      request.restoreInterrupt();
    }
    return request.result();
  }

  private synchronized void join(CommitRequest<?> request) {
    if (closed) {
      throw Errors.cannot(ErrorCode.UNAVAILABLE, "write", "the store is closed", "Open it again");
    }
    CommitQueue queue = queues.of(request.tenant);
    queue.add(request);
    appointLeader(queue);
  }

  private void lead(CommitQueue queue, CommitRequest<?> own) {
    try {
      boolean goesOn = true;
      while (goesOn) {
        queue.backOff();
        queue.delay.await(() -> waiting(queue));
        own.takeInterrupt();
        long began = time.nanos();
        int callers = waiting(queue);
        CommitGroup.Result result = new CommitGroup(store, time, observer, take(queue)).commit();
        boolean interrupted = own.takeInterrupt();
        // A thread that is being interrupted makes a poor leader, since each one fails a commit.
        goesOn = requeue(queue, result, own) && !interrupted;
        queue.delay.after(began, callers + waiting(queue));
      }
    } finally {
      handOver(queue);
    }
  }

  private synchronized int waiting(CommitQueue queue) {
    return queue.size();
  }

  private synchronized List<CommitRequest<?>> take(CommitQueue queue) {
    return queue.takeGroup();
  }

  /** Puts back the requests that have not ended, and tells whether the leader's is still here. */
  private synchronized boolean requeue(
      CommitQueue queue, CommitGroup.Result result, CommitRequest<?> own) {
    queue.putBack(result.unfinished());
    queue.noteOutcome(result.failed());
    if (result.failed()) {
      queues.isolate(result.unfinished()).forEach(this::appointLeader);
    }
    return !own.hasEnded() && queues.isIn(own.tenant, queue);
  }

  private synchronized void handOver(CommitQueue queue) {
    queue.removeLeader();
    leaders--;
    appointLeader(queues.releaseRecovered(queue));
    appointLeader(queue);
    if (leaders == 0) {
      notifyAll();
    }
  }

  private void appointLeader(CommitQueue queue) {
    if (queue.appointLeader()) {
      leaders++;
    }
  }

  /** Refuses new requests, and waits for those already taken. */
  @Override
  public synchronized void close() {
    closed = true;
    try {
      while (leaders > 0) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
