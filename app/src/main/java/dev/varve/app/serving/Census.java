package dev.varve.app.serving;

import dev.varve.Varve;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.internal.Tally;

/**
 * What all the tenants hold together.
 *
 * @param longQueues how many tables have more pending events than their tenant allows for
 */
public record Census(long tenants, Tally usage, long longQueues) {
  static final Census NONE = new Census(0, Tally.ZERO, 0);

  /** It costs two round trips for a thousand tenants. */
  static Census take(Varve varve) {
    return varve.tenants().list().map(Census::of).reduce(NONE, Census::plus);
  }

  private static Census of(TenantInfo tenant) {
    return new Census(1, Tally.ZERO.plus(1, tenant.usage()), 0);
  }

  private Census plus(Census other) {
    return new Census(
        tenants + other.tenants, usage.plus(1, other.usage), longQueues + other.longQueues);
  }
}
