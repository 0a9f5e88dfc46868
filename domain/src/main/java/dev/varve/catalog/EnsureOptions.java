package dev.varve.catalog;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Options for {@link Catalog#ensure}: whether to allow breaking changes, do a dry run or wait for
 * the backfill, and a note for the history. Immutable.
 */
public final class EnsureOptions {
  private boolean allowBreaking;
  private boolean dryRun;
  private boolean waits = true;
  private @Nullable String note;

  private EnsureOptions() {}

  /** Refuses breaking changes, waits for a backfill, and leaves no note. */
  public static EnsureOptions defaults() {
    return new EnsureOptions();
  }

  /** Allows a change that loses values, or that makes existing clients' writes fail. */
  public EnsureOptions allowBreaking(boolean allow) {
    return with(copy -> copy.allowBreaking = allow);
  }

  /** Returns the result, or throws the error, that a real call would, and changes nothing. */
  public EnsureOptions dryRun(boolean dry) {
    return with(copy -> copy.dryRun = dry);
  }

  /**
   * Whether to wait for a backfill to finish, which is the default. Otherwise the backfill is
   * finished by a running service, by {@code Varve.finishBackfills}, or by the next call that does
   * wait.
   */
  public EnsureOptions waiting(boolean wait) {
    return with(copy -> copy.waits = wait);
  }

  /** Text to keep in the history entry, of at most 4,096 bytes. */
  public EnsureOptions note(@Nullable String text) {
    return with(copy -> copy.note = text);
  }

  private EnsureOptions with(Consumer<EnsureOptions> change) {
    EnsureOptions copy = new EnsureOptions();
    copy.allowBreaking = allowBreaking;
    copy.dryRun = dryRun;
    copy.waits = waits;
    copy.note = note;
    change.accept(copy);
    return copy;
  }

  public boolean allowsBreaking() {
    return allowBreaking;
  }

  public boolean waits() {
    return waits;
  }

  public boolean isDryRun() {
    return dryRun;
  }

  public @Nullable String note() {
    return note;
  }
}
