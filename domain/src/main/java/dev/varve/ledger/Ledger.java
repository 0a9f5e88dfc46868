package dev.varve.ledger;

import dev.varve.paging.Page;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One tenant's ledger. */
public interface Ledger {
  /** The number of entries ever appended, which is also the newest one's {@code seq}. */
  long size();

  /**
   * One page of the entries from {@code from} to {@code to}, both included.
   *
   * @param pageSize 0 for 64; never more than 1,024 are returned
   * @param cursor null for the first page
   */
  Page<LedgerEntry> page(long from, long to, int pageSize, @Nullable String cursor);

  /** The entries from {@code from} to {@code to}, both included, fetched as the stream is read. */
  default Stream<LedgerEntry> entries(long from, long to) {
    Function<@Nullable String, Page<LedgerEntry>> page =
        cursor -> page(from, to, Integer.MAX_VALUE, cursor);
    return Page.stream(page.apply(null), page);
  }

  /** Every entry, fetched as the stream is read. */
  default Stream<LedgerEntry> entries() {
    return entries(1, Long.MAX_VALUE);
  }

  /** Follows the whole chain. A break is a result, not an exception. */
  Verification verify();
}
