package dev.varve.conformance.internal.simulation;

import static java.util.Objects.requireNonNull;

import dev.varve.ports.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs threads one at a time on a simulated clock. A thread runs until it waits; the clock then
 * jumps to the next thread or timer that is due. Waiting therefore costs no real time.
 */
final class SimulatedScheduler implements Time {
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
  private static final Duration LONGEST_RUN = Duration.ofHours(1);

  private static final class SimulatedThread {
    final Semaphore turn = new Semaphore(0);
    long wakesAt;
    BooleanSupplier ready = () -> true;
  }

  private record Timer(long due, int number, Runnable action) {}

  private final List<SimulatedThread> threads = new ArrayList<>();
  private final Queue<Timer> timers =
      new PriorityQueue<>(Comparator.comparingLong(Timer::due).thenComparingInt(Timer::number));
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private @Nullable SimulatedThread running;
  private int timersSet;
  private long nanos;
  private Duration clockSteps = Duration.ZERO;

  /** Runs each task on a thread of its own, until all have ended or one has thrown. */
  void run(List<Runnable> tasks) {
    for (Runnable task : tasks) {
      SimulatedThread simulated = new SimulatedThread();
      threads.add(simulated);
      Thread thread = new Thread(() -> runInTurn(simulated, task), "varve-simulation");
      thread.setDaemon(true);
      thread.start();
    }
    wakeNext();
    try {
      ended.join();
    } catch (CompletionException e) {
      throw new AssertionError("Expected the simulation to run to its end", e.getCause());
    }
  }

  private void runInTurn(SimulatedThread simulated, Runnable task) {
    simulated.turn.acquireUninterruptibly();
    try {
      task.run();
      threads.remove(simulated);
      wakeNext();
    } catch (RuntimeException | Error failure) {
      ended.completeExceptionally(failure);
    }
  }

  /** Runs an action that does not wait, after a delay. */
  void after(Duration delay, Runnable action) {
    timers.add(new Timer(nanos + delay.toNanos(), timersSet++, action));
  }

  /** Moves the time of day, and not the clock that measures durations. */
  void stepClock(Duration by) {
    clockSteps = clockSteps.plus(by);
  }

  /** Waits for this long, whether or not the thread is interrupted. */
  void sleep(Duration duration) {
    block(duration, () -> true);
  }

  @Override
  public Instant now() {
    return START.plus(clockSteps).plusNanos(nanos);
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public void pause(Duration duration) {
    if (!Thread.currentThread().isInterrupted()) {
      sleep(duration);
    }
  }

  @Override
  public void parkUntil(BooleanSupplier condition) {
    if (!condition.getAsBoolean()) {
      block(Duration.ZERO, condition);
    }
  }

  private void block(Duration atLeast, BooleanSupplier until) {
    SimulatedThread self = requireNonNull(running);
    self.wakesAt = nanos + atLeast.toNanos();
    self.ready = until;
    // Timers run on this thread, and must not see its interrupt.
    boolean interrupted = Thread.interrupted();
    try {
      wakeNext();
    } catch (RuntimeException | Error failure) {
      ended.completeExceptionally(failure);
    }
    self.turn.acquireUninterruptibly();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void wakeNext() {
    if (threads.isEmpty()) {
      ended.complete(true);
      return;
    }
    SimulatedThread next =
        threads.stream()
            .filter(thread -> thread.ready.getAsBoolean())
            .min(Comparator.comparingLong(thread -> thread.wakesAt))
            .orElseThrow(() -> new AssertionError("Every caller waits for another"));
    while (!timers.isEmpty() && timers.element().due() <= next.wakesAt) {
      Timer timer = timers.remove();
      nanos = Math.max(nanos, timer.due());
      timer.action().run();
    }
    nanos = Math.max(nanos, next.wakesAt);
    if (nanos > LONGEST_RUN.toNanos()) {
      throw new AssertionError("A call has not ended after an hour");
    }
    running = next;
    next.turn.release();
  }
}
