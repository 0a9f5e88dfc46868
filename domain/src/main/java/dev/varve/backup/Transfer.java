package dev.varve.backup;

/** How much data an export, an import or a copy transferred. */
public interface Transfer {
  long tenants();

  /** The stored keys that were transferred, or that a copy compared. */
  long keys();

  /** The size of those keys and their values. */
  long bytes();
}
