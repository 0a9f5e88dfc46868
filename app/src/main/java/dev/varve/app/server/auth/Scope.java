package dev.varve.app.server.auth;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A permission that a token grants. Each route names the scope that it needs. */
public enum Scope {
  CATALOG_READ,
  CATALOG_WRITE,
  /** Dropping a table, which destroys its rows. */
  CATALOG_DROP,
  CATALOG_PRUNE,
  RECORDS_READ,
  RECORDS_WRITE,
  /** Erasing a row, which destroys its history. */
  RECORDS_ERASE,
  LEDGER_READ,
  /** Recording re-evaluated verdicts in the ledger. */
  LEDGER_WRITE,
  LEDGER_EXPIRE,
  /** Readings, verdicts and rule sets. */
  TELEMETRY_READ,
  TELEMETRY_WRITE,
  TELEMETRY_EXPIRE,
  RULES_WRITE,
  /** Trusting a signing key, or loading rules that no trusted key has signed. */
  RULES_TRUST,
  EVENTS_READ,
  EVENTS_WRITE,
  EVENTS_DISCARD,

  // The rest are admin scopes.
  TENANTS_READ,
  TENANTS_WRITE,
  TENANTS_DELETE,
  FLEET_READ,
  FLEET_WRITE,
  METRICS_READ;

  /** Whether it is an admin's scope and not a tenant's. No token holds both kinds. */
  public boolean isAdmin() {
    return compareTo(TENANTS_READ) >= 0;
  }

  /** All of an admin's scopes, or all of a tenant's. */
  public static Set<Scope> all(boolean admin) {
    EnumSet<Scope> admins = EnumSet.range(TENANTS_READ, METRICS_READ);
    return admin ? admins : EnumSet.complementOf(admins);
  }

  /** As a token spells it, such as {@code catalog:read}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT).replace('_', ':');
  }

  public static Optional<Scope> named(String wireName) {
    return Stream.of(values()).filter(scope -> scope.wireName().equals(wireName)).findFirst();
  }
}
