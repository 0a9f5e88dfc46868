package dev.varve.app.commands.demo;

import dev.varve.ports.Time;
import java.time.Duration;
import java.time.Instant;

/** A clock that can be set back, so that the demo's history spreads over months. */
final class Past implements Time {
  private volatile Duration behind = Duration.ofDays(365);

  void moveTo(Duration ago) {
    behind = ago;
  }

  @Override
  public Instant now() {
    return Instant.now().minus(behind);
  }
}
