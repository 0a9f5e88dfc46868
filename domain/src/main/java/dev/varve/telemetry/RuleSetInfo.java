package dev.varve.telemetry;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One version of a tenant's rules. */
public interface RuleSetInfo {
  String version();

  /** The SHA-256, in hex, of the bytes that a signature covers. */
  String hash();

  int ruleCount();

  /** The id of the key that signed it; null if it was loaded unsigned. */
  @Nullable String signedBy();

  /** When it was last put in force. */
  Instant loadedAt();

  /** Whether new records are judged by it. */
  boolean active();
}
