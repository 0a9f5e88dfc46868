package dev.varve.tenancy.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.UsageCounts;
import dev.varve.tenancy.spi.TenantSetting;

/**
 * Enforces a tenant's quotas on stored bytes and tables. Only growth is refused, so a tenant that
 * is over quota can still delete data.
 */
public final class TenantQuotas {
  private TenantQuotas() {}

  /**
   * Returns the usage after a change, or throws {@code exhausted} if the change grows it past a
   * quota.
   */
  public static UsageCounts admit(TenantView tenant, UsageCounts before, UsageCounts change) {
    UsageCounts after = before.plus(1, change);
    if (change.storedBytes() > 0 || change.tables() > 0) {
      TenantSettings settings = TenantSettings.read(tenant);
      if (change.storedBytes() > 0) {
        check(
            settings,
            TenantSetting.MAX_STORED_BYTES,
            after.storedBytes(),
            "write",
            "bytes",
            "Delete data");
      }
      if (change.tables() > 0) {
        check(
            settings,
            TenantSetting.MAX_TABLES,
            after.tables(),
            "create the table",
            "tables",
            "Drop one");
      }
    }
    return after;
  }

  private static void check(
      TenantSettings settings,
      TenantSetting<Long> quota,
      long held,
      String what,
      String unit,
      String remedy) {
    long limit = settings.find(quota).orElse(Long.MAX_VALUE);
    if (held > limit) {
      throw Errors.cannot(
              ErrorCode.EXHAUSTED,
              what,
              "the tenant would hold " + held + " " + unit + ", and its quota is " + limit,
              remedy + ", or have " + quota.name() + " raised")
          .with("quota", quota.name());
    }
  }
}
