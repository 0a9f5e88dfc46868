package dev.varve.schema;

import java.util.Locale;

/** How much of a table's rows the ledger holds, and how much of their past the store keeps. */
public enum AuditLevel {
  /** The ledger holds each row's key and hash, so a row can never be erased. The default. */
  KEYS,
  /** The ledger holds only salted digests, and a row can be erased. */
  PRIVATE,
  /** As {@link #PRIVATE}, and the store keeps every version of each row. */
  VERSIONS;

  /** Whether the ledger holds none of the table's keys. */
  public boolean hidesKeys() {
    return this != KEYS;
  }

  /** The level as a schema file spells it, such as {@code private}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
