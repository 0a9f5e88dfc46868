package dev.varve.catalog;

import java.util.List;

/** Whether a client built for a given schema fingerprint can still read and write a table. */
public interface Compatibility {
  /** The answer in one word. */
  enum Status {
    /** The client's fingerprint is the table's current one. */
    CURRENT,
    /** The client can read and write. */
    COMPATIBLE,
    /** The client cannot read, or cannot write, or neither. */
    INCOMPATIBLE,
    /** Neither this tenant nor a rollout has declared this fingerprint. */
    UNKNOWN
  }

  Status status();

  boolean canRead();

  /**
   * False also for a client that is ahead of the table, whose writes succeed only while their
   * values fit it.
   */
  boolean canWrite();

  /** Why the client cannot read or cannot write; empty if it can do both. */
  List<String> reasons();
}
