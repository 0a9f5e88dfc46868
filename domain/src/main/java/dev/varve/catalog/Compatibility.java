package dev.varve.catalog;

import java.util.List;

/** How a client that was built for some fingerprint stands with a table today. */
public interface Compatibility {
  /** The answer in one word. */
  enum Status {
    /** It is the table's fingerprint. */
    CURRENT,
    /** The client can read and write. */
    COMPATIBLE,
    /** The client cannot read, or cannot write, or neither. */
    INCOMPATIBLE,
    /** The table never had this fingerprint. */
    UNKNOWN
  }

  Status status();

  boolean canRead();

  boolean canWrite();

  /** Why not; empty if the client can do both. */
  List<String> reasons();
}
