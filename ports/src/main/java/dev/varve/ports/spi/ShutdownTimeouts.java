package dev.varve.ports.spi;

import java.time.Duration;

/** The shutdown timeout that the service and the store adapters share. */
public final class ShutdownTimeouts {
  /**
   * How long requests in flight may continue after shutdown begins. The store must keep working for
   * at least as long.
   */
  public static final Duration DRAIN = Duration.ofSeconds(25);

  private ShutdownTimeouts() {}
}
