package dev.varve.benchmarks.measure;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.AtomicHistogram;
import org.HdrHistogram.Histogram;

/**
 * The latencies and total duration of one timed run of an operation.
 *
 * @param latencies of its operations, in nanoseconds
 */
public record LatencySample(Histogram latencies, long nanos) {
  /** A piece of work. Whatever it throws ends the run. */
  public interface TimedOperation {
    void run() throws Exception;
  }

  static Histogram histogram() {
    // One that resized itself would do so within the first operations of every turn.
    return new AtomicHistogram(Duration.ofHours(1).toNanos(), 3);
  }

  /** Runs the operation once. */
  public static LatencySample once(TimedOperation operation) throws Exception {
    return of(1, () -> false, operation);
  }

  /** Runs the operation again and again, in each of several threads, for this long. */
  public static LatencySample of(int threads, Duration length, TimedOperation operation)
      throws Exception {
    long end = System.nanoTime() + length.toNanos();
    return of(threads, () -> System.nanoTime() < end, operation);
  }

  /** The same, for as long as a condition holds. */
  public static LatencySample of(int threads, BooleanSupplier goesOn, TimedOperation operation)
      throws Exception {
    Histogram latencies = histogram();
    Callable<Boolean> loop =
        () -> {
          do {
            long started = System.nanoTime();
            operation.run();
            latencies.recordValue(System.nanoTime() - started);
          } while (goesOn.getAsBoolean());
          return true;
        };
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      long started = System.nanoTime();
      for (Future<Boolean> each : pool.invokeAll(Collections.nCopies(threads, loop))) {
        each.get();
      }
      return new LatencySample(latencies, System.nanoTime() - started);
    } finally {
      pool.shutdown();
    }
  }

  /** What this single operation took beyond another. */
  public LatencySample beyond(LatencySample other) {
    long more = Math.max(1, nanos - other.nanos);
    Histogram one = histogram();
    one.recordValue(more);
    return new LatencySample(one, more);
  }

  /** This single operation, as if it had been this many equal ones in a row. */
  public LatencySample dividedInto(int count) {
    Histogram parts = histogram();
    parts.recordValueWithCount(nanos / count, count);
    return new LatencySample(parts, nanos);
  }

  static LatencySample sum(List<LatencySample> samples) {
    Histogram all = histogram();
    samples.forEach(sample -> all.add(sample.latencies));
    return new LatencySample(all, samples.stream().mapToLong(LatencySample::nanos).sum());
  }

  public double perSecond() {
    return latencies.getTotalCount() * 1e9 / nanos;
  }

  public double p50() {
    return latencies.getValueAtPercentile(50);
  }

  public double p99() {
    return latencies.getValueAtPercentile(99);
  }
}
