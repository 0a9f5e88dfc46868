package dev.varve.audit;

import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The changes to a tenant's {@code versions} tables, in commit order. A reader's only state is a
 * ledger entry's number, so it can resume on any server, and nothing is skipped or repeated.
 */
public interface ChangeFeed {
  /** The longest that one call waits. */
  Duration MAX_WAIT = Duration.ofSeconds(30);

  /**
   * The changes from a ledger entry on.
   *
   * @param from the first entry to read; 0 for the oldest that is kept
   * @param wait how long to wait if there is no change yet, up to {@link #MAX_WAIT}
   * @throws dev.varve.error.VarveException {@code conflict} if changes from there on have expired,
   *     or if the ledger has not reached that entry, as after a restore
   */
  ChangePage page(long from, Duration wait);

  /** The changes from a ledger entry up to the present, fetched as the stream is read. */
  default Stream<RowChange> read(long from) {
    return Stream.iterate(
            page(from, Duration.ZERO),
            Objects::nonNull,
            last -> last.more() ? page(last.next(), Duration.ZERO) : null)
        .flatMap(page -> page.items().stream());
  }

  /** The same, but the stream waits for new changes, and ends only if its thread is interrupted. */
  default Stream<RowChange> follow(long from) {
    return Stream.iterate(
            page(from, Duration.ZERO),
            Objects::nonNull,
            last -> Thread.currentThread().isInterrupted() ? null : page(last.next(), MAX_WAIT))
        .flatMap(page -> page.items().stream());
  }
}
