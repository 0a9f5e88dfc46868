package dev.varve.audit;

import java.util.List;

/** Part of a {@link ChangeFeed}. It holds all of a commit's changes, or none of them. */
public interface ChangePage {
  /** In commit order. A page does bounded work, so it may be empty while {@link #more} follows. */
  List<RowChange> items();

  /** The {@code seq} to read the next page from. */
  long next();

  /** Whether the ledger already had entries from {@link #next} on. */
  boolean more();

  /** The {@code seq} of the newest change that has expired, or 0. */
  long expiredThrough();
}
