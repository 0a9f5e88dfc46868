package dev.varve.ledger.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * Group commit. Requests that arrive while a commit is in flight share the next one.
 *
 * <p>There is no thread of its own: a caller that finds no commit in flight leads one, so a lone
 * request waits for nobody. When its own request has ended it hands the lead to a waiting caller.
 */
public final class Committer implements AutoCloseable {
  private final Store store;
  private final Time time;
  private final Observer observer;
  private final Randomness randomness;
  private final WaitingLine line = new WaitingLine();
  private final Gathering gathering;
  private boolean led;
  private boolean closed;

  public Committer(Store store, Time time, Randomness randomness, Observer observer) {
    this.observer = observer;
    this.store = store;
    this.time = time;
    this.randomness = randomness;
    gathering = new Gathering(time);
  }

  /** Applies the change exactly once, and returns its result when that is durable. */
  public <T> T commit(Partition tenant, Actor actor, Change<T> change) {
    Instant now = time.now().truncatedTo(ChronoUnit.MICROS);
    Request<T> request = new Request<>(tenant, actor, change, now, randomness);
    if (join(request) || request.awaitTurn()) {
      lead(request);
    }
    return request.result();
  }

  /** Joins the line, and tells whether the caller must lead. */
  private synchronized boolean join(Request<?> request) {
    if (closed) {
      throw Errors.cannot(ErrorCode.UNAVAILABLE, "write", "the store is closed", "Open it again");
    }
    line.add(request);
    boolean leads = !led;
    led = true;
    return leads;
  }

  private void lead(Request<?> own) {
    // The leader works for others too, so its own interrupt must not reach the store's driver.
    boolean interrupted = Thread.interrupted();
    try {
      while (!own.hasEnded()) {
        gathering.await(this::waiting);
        long began = time.nanos();
        int callers = waiting();
        putBack(new Group(store, time, observer, takeGroup()).commit());
        gathering.after(began, callers + waiting());
        interrupted |= Thread.interrupted();
      }
    } finally {
      handOver();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private synchronized int waiting() {
    return line.size();
  }

  private synchronized List<Request<?>> takeGroup() {
    return line.takeGroup();
  }

  private synchronized void putBack(List<Request<?>> requests) {
    line.putBack(requests);
  }

  private synchronized void handOver() {
    Request<?> next = line.first();
    if (next == null) {
      led = false;
      notifyAll();
    } else {
      next.lead();
    }
  }

  /** Refuses new requests, and waits for those already taken. */
  @Override
  public synchronized void close() {
    closed = true;
    try {
      while (led) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
