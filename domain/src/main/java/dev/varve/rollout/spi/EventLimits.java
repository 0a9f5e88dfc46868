package dev.varve.rollout.spi;

import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.error.spi.WriteLimit;
import dev.varve.rollout.Event;
import java.util.List;

/**
 * Checks that one request's events are within the count and size limits. A remote client checks
 * this before it sends them.
 */
public final class EventLimits {
  private EventLimits() {}

  /** Throws {@code too_large} unless one request can carry these. */
  public static void checkSize(List<Event> events) {
    if (WriteLimit.isExceededBy(events.size())
        || events.stream().mapToLong(event -> Utf8.length(event.toJson())).sum()
            > VarveLimits.REQUEST_BYTES) {
      throw Errors.tooLarge(
          "apply the events",
          "they are past the limit of " + WriteLimit.text() + " or 8 MiB",
          "Send fewer at once");
    }
  }
}
