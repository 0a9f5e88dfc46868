package dev.varve.telemetry;

import static java.util.Objects.requireNonNull;

import dev.varve.error.VarveException;
import org.jspecify.annotations.Nullable;

/** What became of one record of a batch. */
public interface IngestResult {
  /** The three ends that a record can come to. */
  enum Outcome {
    ACCEPTED,
    /** The same record had arrived before. Nothing was written. */
    DUPLICATE,
    REJECTED
  }

  String id();

  Outcome outcome();

  /** The record's first verdict; null if it was rejected. */
  @Nullable Judgement judgement();

  /** Why the record was rejected; null if it was not. */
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
