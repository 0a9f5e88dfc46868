package dev.varve.ports.store;

/** The two keyspaces of every partition. The same key in each is two different keys. */
public enum Space {
  /** Keys can be put, replaced and deleted. */
  STATE,
  /** Takes only keys that do not exist yet, and loses them only by {@link Transaction#expire}. */
  LOG
}
