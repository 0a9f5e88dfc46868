package dev.varve.telemetry;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Describes one version of a tenant's telemetry rules. */
public interface RuleSetInfo {
  String version();

  /** The SHA-256, in hex, of the bytes that a signature covers. */
  String hash();

  int ruleCount();

  /** The id of the key that signed it; null if it was loaded unsigned. */
  @Nullable String signedBy();

  /** When this version was last made active. */
  Instant loadedAt();

  /** Whether new readings are judged by it. */
  boolean active();
}
