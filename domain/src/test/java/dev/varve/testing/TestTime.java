package dev.varve.testing;

import dev.varve.ports.Time;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** A clock that moves only when told to, and never makes anybody wait. */
public final class TestTime implements Time {
  private final AtomicReference<Instant> now =
      new AtomicReference<>(Instant.parse("2026-03-01T09:00:00.123456789Z"));
  private final AtomicLong nanos = new AtomicLong();

  public void advance(Duration by) {
    now.updateAndGet(time -> time.plus(by));
    nanos.addAndGet(Math.max(0, by.toNanos()));
  }

  @Override
  public Instant now() {
    return now.get();
  }

  @Override
  public long nanos() {
    return nanos.get();
  }

  @Override
  public void pause(Duration duration) {
    nanos.addAndGet(duration.toNanos());
  }
}
