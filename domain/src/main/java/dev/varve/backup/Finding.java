package dev.varve.backup;

import org.jspecify.annotations.Nullable;

/** A problem that a store check found. */
public interface Finding {
  /** The affected tenant; null if the problem concerns the store as a whole. */
  @Nullable String tenant();

  /** The kind of data affected, such as {@code ledger}, {@code catalog} or {@code records}. */
  String subject();

  /** Describes the problem in a sentence. */
  String problem();
}
