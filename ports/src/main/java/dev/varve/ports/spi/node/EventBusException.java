package dev.varve.ports.spi.node;

import java.util.Objects;

/**
 * The event bus could not be reached, or refused a request. The message says why, and never holds a
 * password.
 */
public final class EventBusException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public EventBusException(String why) {
    super(why);
  }

  @Override
  public String getMessage() {
    return Objects.requireNonNull(super.getMessage());
  }
}
