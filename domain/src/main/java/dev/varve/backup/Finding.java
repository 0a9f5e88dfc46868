package dev.varve.backup;

import org.jspecify.annotations.Nullable;

/** Something wrong that checking a store found. */
public interface Finding {
  /** Null for what belongs to the store as a whole. */
  @Nullable String tenant();

  /** Whose data it is in, such as {@code ledger}, {@code catalog} or {@code records}. */
  String subject();

  /** A sentence. */
  String problem();
}
