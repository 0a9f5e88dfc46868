package dev.varve.backup;

/** How much an export, an import or a copy carried. */
public interface Transfer {
  long tenants();

  /** The stored keys that were carried, or that a copy compared. */
  long keys();

  /** The size of those keys and their values. */
  long bytes();
}
