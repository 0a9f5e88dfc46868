package dev.varve.telemetry;

import dev.varve.error.spi.Errors;
import org.jspecify.annotations.Nullable;

/** Which verdicts {@link Telemetry#replay} re-evaluates, and with which rules. Immutable. */
public final class ReplayOptions {
  private final long from;
  private final long to;
  private final @Nullable String ruleSet;
  private final boolean recording;

  private ReplayOptions(long from, long to, @Nullable String ruleSet, boolean recording) {
    this.from = from;
    this.to = to;
    this.ruleSet = ruleSet;
    this.recording = recording;
  }

  /** Every verdict, each with the rule set of its time. Nothing is written. */
  public static ReplayOptions all() {
    return range(1, Long.MAX_VALUE);
  }

  /** The verdicts among the ledger's entries from {@code from} to {@code to}, both included. */
  public static ReplayOptions range(long from, long to) {
    if (from < 0 || to < Math.max(from, 1)) {
      throw Errors.invalid(
          "replay entries " + from + " to " + to,
          "that is not a range",
          "Give a first entry from 1, and a last that is not before it");
    }
    return new ReplayOptions(Math.max(from, 1), to, null, false);
  }

  /**
   * Re-evaluates with the rules in this JSON text instead of the original ones. The text need not
   * be signed, and only a changed verdict then counts as a divergence.
   */
  public ReplayOptions withRuleSet(@Nullable String json) {
    return new ReplayOptions(from, to, json, recording);
  }

  /** Appends each new verdict to the ledger, pointing to the original. */
  public ReplayOptions recording(boolean record) {
    return new ReplayOptions(from, to, ruleSet, record);
  }

  public long from() {
    return from;
  }

  public long to() {
    return to;
  }

  public @Nullable String ruleSet() {
    return ruleSet;
  }

  public boolean isRecording() {
    return recording;
  }
}
