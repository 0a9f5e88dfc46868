package dev.varve.ports.store;

/** The two keyspaces of every partition. The same key in each is two different keys. */
public enum Space {
  /** Keys can be put, replaced and deleted. */
  STATE,
  /**
   * Append-only: a key can be added only if it is absent, and removed only by {@link
   * Transaction#expire}.
   */
  LOG
}
