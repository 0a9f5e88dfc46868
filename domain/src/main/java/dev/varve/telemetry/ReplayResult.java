package dev.varve.telemetry;

import org.jspecify.annotations.Nullable;

/** One verdict, judged again. */
public interface ReplayResult {
  /** How the second judgement compares with the first. */
  enum Outcome {
    MATCHED,
    /** The judgement differs, or something that it rests on was changed or removed. */
    DIVERGED,
    /** It cannot be judged again, for a lawful reason such as expiry. */
    SKIPPED
  }

  /** The ledger entry. */
  long seq();

  Outcome outcome();

  /** What the ledger holds; null if the entry is missing or cannot be read. */
  @Nullable Judgement original();

  /** What the rules say now; null if the record could not be judged. */
  @Nullable Judgement replayed();

  /** Why it diverged or was skipped; null if it matched. */
  @Nullable String reason();
}
