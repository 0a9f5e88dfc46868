package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.error.VarveException;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Threads that write new rows to one tenant through the library, and never repeat a write. */
public final class TimedWriters implements AutoCloseable {
  public static final String TABLE = "notes";

  private final int rowsPerWrite;
  private final long started = System.nanoTime();
  private final AtomicInteger writes = new AtomicInteger();
  private final AtomicInteger errors = new AtomicInteger();
  private final AtomicLong slowestNanos = new AtomicLong();
  private final AtomicLong elapsedNanos = new AtomicLong();
  private final List<CompletableFuture<Void>> threads;
  private volatile boolean stopped;

  /** Starts the threads, each of which makes at least one write. */
  public TimedWriters(Tenant tenant, int threadCount, int rowsPerWrite) {
    this.rowsPerWrite = rowsPerWrite;
    Runnable work = () -> write(tenant, rowsPerWrite);
    threads =
        Stream.generate(() -> CompletableFuture.runAsync(work, task -> new Thread(task).start()))
            .limit(threadCount)
            .toList();
  }

  public static void prepare(Tenant tenant) {
    tenant
        .catalog()
        .ensure(
            TableSchema.parse(
                """
        {"name": "%s", "primary_key": ["id"], "columns": [{"name": "id", "type": "text"}]}
        """
                    .formatted(TABLE)));
  }

  private void write(Tenant tenant, int count) {
    do {
      List<Row> rows =
          Stream.generate(() -> Row.of("id", UUID.randomUUID().toString())).limit(count).toList();
      long sent = System.nanoTime();
      try {
        tenant.table(TABLE).putAll(rows);
        writes.incrementAndGet();
      } catch (VarveException e) {
        errors.incrementAndGet();
      }
      slowestNanos.accumulateAndGet(System.nanoTime() - sent, Math::max);
      elapsedNanos.accumulateAndGet(System.nanoTime() - started, Math::max);
    } while (!stopped);
  }

  public long rowsWritten() {
    return (long) writes.get() * rowsPerWrite;
  }

  public int errors() {
    return errors.get();
  }

  /** Waits for the writes in flight, and sends no more. */
  @Override
  public void close() {
    stopped = true;
    threads.forEach(CompletableFuture::join);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%.1f/s, slowest %d ms, %d of %d failed",
        writes.get() * 1e9 / elapsedNanos.get(),
        slowestNanos.get() / 1_000_000,
        errors.get(),
        writes.get() + errors.get());
  }
}
