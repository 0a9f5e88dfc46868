package dev.varve.telemetry;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A reading's verdict, and how it was reached. */
public interface Judgement {
  /** The reading's id. */
  String id();

  /** The ledger entry that holds the reading's verdict. */
  long seq();

  /** The subject, as the reading spelt it. */
  String subject();

  /** The reading's own time. */
  Instant timestamp();

  /** The SHA-256, in hex, of the reading's canonical measurement. */
  String measurementHash();

  Verdict verdict();

  /** Null if no rule is registered for the subject. */
  @Nullable String ruleId();

  /** Null if the tenant had no rule set. */
  @Nullable String ruleSetVersion();

  /** A sentence with the numbers that were compared. */
  String reasoning();
}
