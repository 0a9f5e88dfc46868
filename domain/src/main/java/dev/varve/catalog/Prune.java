package dev.varve.catalog;

import dev.varve.error.spi.Errors;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Which history entries {@link Catalog#prune} removes. Exactly one of its bounds is set. */
public final class Prune {
  private final long keepLast;
  private final long beforeGeneration;
  private final @Nullable Instant beforeTime;
  private final @Nullable Duration olderThan;

  private Prune(
      long keepLast,
      long beforeGeneration,
      @Nullable Instant beforeTime,
      @Nullable Duration olderThan) {
    this.keepLast = keepLast;
    this.beforeGeneration = beforeGeneration;
    this.beforeTime = beforeTime;
    this.olderThan = olderThan;
  }

  /** All but the newest {@code entries}. */
  public static Prune keepLast(long entries) {
    return new Prune(positive(entries, "the number of entries to keep"), 0, null, null);
  }

  /** Every generation below this one. */
  public static Prune beforeGeneration(long generation) {
    return new Prune(0, positive(generation, "the generation"), null, null);
  }

  /** Every entry made before this time. */
  public static Prune olderThan(Instant time) {
    return new Prune(0, 0, time, null);
  }

  /** Every entry older than this, by the store's clock. */
  public static Prune olderThan(Duration age) {
    if (age.isNegative()) {
      throw Errors.invalid("prune", "the age is negative", "Give one such as 90d");
    }
    return new Prune(0, 0, null, age);
  }

  private static long positive(long value, String what) {
    if (value < 1) {
      throw Errors.invalid(
          "prune", what + " is " + value + ", and the newest entry always stays", "Give 1 or more");
    }
    return value;
  }

  /** 0 if not set. */
  public long entriesToKeep() {
    return keepLast;
  }

  /** 0 if not set. */
  public long firstGenerationToKeep() {
    return beforeGeneration;
  }

  public @Nullable Instant time() {
    return beforeTime;
  }

  public @Nullable Duration age() {
    return olderThan;
  }
}
