package dev.varve.ledger.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ports.Observer;
import dev.varve.ports.Time;
import dev.varve.ports.store.Store;
import java.util.List;

/**
 * One commit at a time. Requests that arrive while it is in flight share the next one.
 *
 * <p>There is no thread of its own: a caller that finds no commit in flight leads one, so a lone
 * request waits for nobody. When its own request has ended it hands the lead to a waiting caller.
 */
final class Lane implements AutoCloseable {
  private final Store store;
  private final Time time;
  private final Observer observer;
  private final WaitingLine line = new WaitingLine();
  private final Gathering gathering;
  private boolean led;
  private boolean closed;

  Lane(Store store, Time time, Observer observer) {
    this.observer = observer;
    this.store = store;
    this.time = time;
    gathering = new Gathering(time);
  }

  <T> T commit(Request<T> request) {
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
