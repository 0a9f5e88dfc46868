package dev.varve.tenancy.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;

/** The limits on what a tenant holds. Only growth is refused, so there is always a way back. */
public final class Quotas {
  private Quotas() {}

  /** The usage after a change, or {@code exhausted}. */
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
