package dev.varve.tenancy.spi;

import dev.varve.error.spi.Errors;
import dev.varve.ports.Time;

/**
 * Limits one tenant's request rate on one server, with a token bucket that holds one second's
 * requests. Its only state is the time at which the bucket is full again.
 */
public final class RequestRateLimiter {
  private static final long SECOND = 1_000_000_000;

  private final Time time;
  private long fullAt;

  public RequestRateLimiter(Time time) {
    this.time = time;
    fullAt = time.nanos();
  }

  /** Takes one request from the allowance, or throws {@code exhausted}. */
  public synchronized void admit(long perSecond) {
    long now = time.nanos();
    long debt = Math.max(fullAt - now, 0) + SECOND / perSecond;
    if (debt > SECOND) {
      throw Errors.busy(
              "accept the request", "the tenant is past its quota of " + perSecond + " a second")
          .with("quota", TenantSetting.MAX_REQUESTS_PER_SECOND.name());
    }
    fullAt = now + debt;
  }
}
