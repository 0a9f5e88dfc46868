package dev.varve.benchmarks.lab;

import dev.varve.benchmarks.measure.LatencySample;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Runs setup work on many threads, so that its writes share commits and finish quickly. */
public final class ParallelSetup {
  private static final int THREADS = 256;

  private ParallelSetup() {}

  /** Does the work for each number from 0 up to the count. */
  public static void each(int count, IntConsumer work) throws Exception {
    AtomicInteger next = new AtomicInteger();
    LatencySample.of(
        Math.min(count, THREADS),
        () -> next.get() < count,
        () -> {
          int number = next.getAndIncrement();
          if (number < count) {
            work.accept(number);
          }
        });
  }
}
