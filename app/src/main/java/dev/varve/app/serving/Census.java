package dev.varve.app.serving;

import dev.varve.Varve;
import dev.varve.rollout.PendingTable;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.internal.Tally;
import java.util.List;

/**
 * What all the tenants hold together.
 *
 * @param longQueues how many tables have an expired event, or more than their tenant allows for
 */
public record Census(long tenants, Tally usage, long longQueues) {
  static final Census NONE = new Census(0, Tally.ZERO, 0);

  /** It costs two round trips for a thousand tenants. */
  static Census take(Varve varve) {
    return varve.tenants().list().map(tenant -> of(varve, tenant)).reduce(NONE, Census::plus);
  }

  private static Census of(Varve varve, TenantInfo tenant) {
    List<PendingTable> queues =
        tenant.usage().pendingEvents() == 0
            ? List.of()
            : varve.tenant(tenant.name()).events().pending();
    return new Census(
        1,
        Tally.ZERO.plus(1, tenant.usage()),
        queues.stream().filter(PendingTable::needsAttention).count());
  }

  private Census plus(Census other) {
    return new Census(
        tenants + other.tenants, usage.plus(1, other.usage), longQueues + other.longQueues);
  }
}
