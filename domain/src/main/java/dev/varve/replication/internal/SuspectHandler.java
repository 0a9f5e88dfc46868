package dev.varve.replication.internal;

import java.util.List;

/** Decides what becomes of the rows whose digests differed between this file and a peer's. */
interface SuspectHandler {
  /** Whether it changes the file, for which it needs the peer's values. */
  boolean writes();

  /** Rows to look at even if their digests agree. */
  default List<List<Object>> extraSuspects(ComparedTable table) {
    return List.of();
  }

  /** {@code theirs} has the peer's row for each key. */
  void handle(ComparedTable table, List<List<Object>> keys, RowStates theirs, TableTally tally);
}
