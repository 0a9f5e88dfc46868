package dev.varve.benchmarks.lab;

import dev.varve.benchmarks.measure.Sample;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Sets data up quickly, from enough threads that commits are shared. */
public final class Bulk {
  private static final int THREADS = 256;

  private Bulk() {}

  /** Does the work for each number from 0 up to the count. */
  public static void each(int count, IntConsumer work) throws Exception {
    AtomicInteger next = new AtomicInteger();
    Sample.of(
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
