package dev.varve.ports.internal;

import java.time.Duration;

/** What a service and the adapters under it must agree on when the process ends. */
public final class Shutdown {
  /** How long requests in flight may go on. The store has to work for at least as long. */
  public static final Duration DRAIN = Duration.ofSeconds(25);

  private Shutdown() {}
}
