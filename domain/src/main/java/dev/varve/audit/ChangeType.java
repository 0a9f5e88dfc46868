package dev.varve.audit;

/** What happened to a row. A later release may add to these. */
public enum ChangeType {
  INSERT,
  UPDATE,
  DELETE,
  /** Only in the change feed: a row was erased. */
  ERASE,
  /** Only in the change feed: the table was dropped, with all its rows and versions. */
  DROP
}
