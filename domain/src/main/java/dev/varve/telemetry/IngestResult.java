package dev.varve.telemetry;

import static java.util.Objects.requireNonNull;

import dev.varve.error.VarveException;
import org.jspecify.annotations.Nullable;

/**
 * Whether one ingested reading was accepted, a duplicate or rejected, with its verdict or error.
 */
public interface IngestResult {
  /** Whether the reading was stored, was a repeat, or was refused. */
  enum Outcome {
    ACCEPTED,
    /** The same reading had arrived before. Nothing was written. */
    DUPLICATE,
    REJECTED
  }

  String id();

  Outcome outcome();

  /** The reading's first verdict; null if it was rejected. */
  @Nullable Judgement judgement();

  /** Why the reading was rejected; null if it was not. */
  @Nullable VarveException rejection();

  /** Returns the verdict, or throws the rejection. */
  default Judgement orElseThrow() {
    Judgement judgement = judgement();
    if (judgement == null) {
      throw requireNonNull(rejection());
    }
    return judgement;
  }
}
