package dev.varve.tenancy.internal;

import java.time.Duration;
import java.util.Locale;

/** How long a tenant's ledger entries, or the rows of a user's audit table, are kept. */
public enum RetentionClass {
  FORENSIC_LONG(365),
  FORENSIC_SHORT(90),
  OPERATIONAL(30),
  TRANSIENT(7);

  private final int days;

  RetentionClass(int days) {
    this.days = days;
  }

  public Duration kept() {
    return Duration.ofDays(days);
  }

  /** The name as users write it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
