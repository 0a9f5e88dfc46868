package dev.varve.tenancy.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;

/**
 * Enforces a tenant's quotas on stored bytes and tables. Only growth is refused, so a tenant that
 * is over quota can still delete data.
 */
public final class Quotas {
  private Quotas() {}

  /**
   * Returns the usage after a change, or throws {@code exhausted} if the change grows it past a
   * quota.
   */
  public static Tally admit(TenantView tenant, Tally before, Tally change) {
    Tally after = before.plus(1, change);
    if (change.storedBytes() > 0 || change.tables() > 0) {
      TenantSettings settings = TenantSettings.read(tenant);
      if (change.storedBytes() > 0) {
        check(
            settings,
            Setting.MAX_STORED_BYTES,
            after.storedBytes(),
            "write",
            "bytes",
            "Delete data");
      }
      if (change.tables() > 0) {
        check(
            settings, Setting.MAX_TABLES, after.tables(), "create the table", "tables", "Drop one");
      }
    }
    return after;
  }

  private static void check(
      TenantSettings settings,
      Setting<Long> quota,
      long held,
      String what,
      String unit,
      String way) {
    long limit = settings.find(quota).orElse(Long.MAX_VALUE);
    if (held > limit) {
      throw Errors.cannot(
              ErrorCode.EXHAUSTED,
              what,
              "the tenant would hold " + held + " " + unit + ", and its quota is " + limit,
              way + ", or have " + quota.name() + " raised")
          .with("quota", quota.name());
    }
  }
}
