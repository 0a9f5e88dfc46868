package dev.varve.app.cli.demo;

import dev.varve.ports.Time;
import java.time.Duration;
import java.time.Instant;

/** A clock that can be set back, so that the demo's history spreads over months. */
final class DemoClock implements Time {
  private volatile Duration behind = Duration.ofDays(365);
  private volatile boolean stopping;

  private static final class BackfillPausedException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  void moveTo(Duration ago) {
    behind = ago;
  }

  /** Runs a schema change, and aborts it at the pause after its backfill's first batch. */
  void runUntilFirstPause(Runnable change) {
    stopping = true;
    try {
      change.run();
    } catch (BackfillPausedException expected) {
      // Each batch saves its position, so the backfill is left as if its process had been killed.
    } finally {
      stopping = false;
    }
  }

  @Override
  public void pause(Duration duration) {
    if (stopping) {
      throw new BackfillPausedException();
    }
    Time.super.pause(duration);
  }

  @Override
  public Instant now() {
    return Instant.now().minus(behind);
  }
}
