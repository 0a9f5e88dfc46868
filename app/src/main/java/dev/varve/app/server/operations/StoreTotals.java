package dev.varve.app.server.operations;

import dev.varve.Varve;
import dev.varve.catalog.spi.BackfillCounter;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.rollout.PendingTable;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.spi.UsageValue;
import java.util.Iterator;

/**
 * Totals over all tenants, for health checks and metrics.
 *
 * @param longQueues how many tables have an expired parked event, or more parked events than their
 *     tenant's alert threshold
 */
public record StoreTotals(long tenants, UsageValue usage, long longQueues, long backfills) {
  static final StoreTotals NONE = new StoreTotals(0, UsageValue.ZERO, 0, 0);

  /**
   * Collecting the totals costs two round trips per thousand tenants, and one for each tenant that
   * has parked events.
   */
  static StoreTotals collect(Varve varve) {
    long tenants = 0;
    long longQueues = 0;
    UsageValue usage = UsageValue.ZERO;
    for (Iterator<TenantInfo> each = varve.tenants().list().iterator(); each.hasNext(); tenants++) {
      TenantInfo tenant = each.next();
      usage = usage.plus(tenant.usage());
      longQueues += longQueues(varve, tenant);
    }
    return new StoreTotals(
        tenants,
        usage,
        longQueues,
        varve.fleet() instanceof BackfillCounter fleet ? fleet.backfills() : 0);
  }

  private static long longQueues(Varve varve, TenantInfo tenant) {
    if (tenant.usage().pendingEvents() == 0) {
      return 0;
    }
    try {
      return varve.tenant(tenant.name()).events().pending().stream()
          .filter(PendingTable::needsAttention)
          .count();
    } catch (VarveException failure) {
      // One tenant's trouble must not end the count of all. A queue that is damaged needs
      // attention.
      return failure.code() == ErrorCode.CORRUPT ? 1 : 0;
    }
  }
}
