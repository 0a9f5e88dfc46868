package dev.varve.telemetry;

import org.jspecify.annotations.Nullable;

/** The result of re-evaluating one verdict. */
public interface ReplayResult {
  /** How the second judgement compares with the first. */
  enum Outcome {
    MATCHED,
    /** The judgement differs, or something that it rests on was changed or removed. */
    DIVERGED,
    /** The verdict cannot be re-evaluated, for a legitimate reason such as expiry. */
    SKIPPED
  }

  /** The ledger entry. */
  long seq();

  Outcome outcome();

  /** What the ledger holds; null if the entry is missing or cannot be read. */
  @Nullable Judgement original();

  /** What the rules say now; null if the reading could not be judged. */
  @Nullable Judgement replayed();

  /** Why it diverged or was skipped; null if it matched. */
  @Nullable String reason();
}
