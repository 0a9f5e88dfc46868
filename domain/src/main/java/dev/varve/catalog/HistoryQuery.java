package dev.varve.catalog;

import dev.varve.schema.Fingerprint;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Which history entries to list. Immutable. {@code since} is a lower bound in both ascending and
 * descending order.
 */
public final class HistoryQuery {
  private long sinceGeneration;
  private @Nullable Duration within;
  private @Nullable Fingerprint afterFingerprint;
  private boolean descending;
  private boolean withSnapshot;
  private int pageSize;
  private @Nullable String cursor;

  private HistoryQuery() {}

  /** Every entry, oldest first, 64 to a page. */
  public static HistoryQuery all() {
    return new HistoryQuery();
  }

  /** From this generation on. One past the newest gives nothing, and more is an error. */
  public HistoryQuery since(long generation) {
    return with(copy -> copy.sinceGeneration = generation);
  }

  /** Entries at most this old. */
  public HistoryQuery since(Duration age) {
    return with(copy -> copy.within = age);
  }

  /** Everything after the last entry that has this fingerprint. */
  public HistoryQuery since(Fingerprint fingerprint) {
    return with(copy -> copy.afterFingerprint = fingerprint);
  }

  public HistoryQuery descending(boolean newestFirst) {
    return with(copy -> copy.descending = newestFirst);
  }

  public HistoryQuery withSnapshot(boolean wanted) {
    return with(copy -> copy.withSnapshot = wanted);
  }

  /** 0 means 64, and a page never holds more than 1,024. */
  public HistoryQuery pageSize(int entries) {
    return with(copy -> copy.pageSize = entries);
  }

  /** Continues from a page's cursor; null starts over. */
  public HistoryQuery after(@Nullable String pageCursor) {
    return with(copy -> copy.cursor = pageCursor);
  }

  private HistoryQuery with(Consumer<HistoryQuery> change) {
    HistoryQuery copy = new HistoryQuery();
    copy.sinceGeneration = sinceGeneration;
    copy.within = within;
    copy.afterFingerprint = afterFingerprint;
    copy.descending = descending;
    copy.withSnapshot = withSnapshot;
    copy.pageSize = pageSize;
    copy.cursor = cursor;
    change.accept(copy);
    return copy;
  }

  public long sinceGeneration() {
    return sinceGeneration;
  }

  public @Nullable Duration sinceAge() {
    return within;
  }

  public @Nullable Fingerprint sinceFingerprint() {
    return afterFingerprint;
  }

  public boolean isDescending() {
    return descending;
  }

  public boolean wantsSnapshot() {
    return withSnapshot;
  }

  public int pageSize() {
    return pageSize;
  }

  public @Nullable String cursor() {
    return cursor;
  }
}
