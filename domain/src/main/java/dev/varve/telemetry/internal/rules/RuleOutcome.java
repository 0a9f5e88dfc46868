package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;

/** The verdict that a telemetry rule gives a reading, and the sentence that explains it. */
public record RuleOutcome(Verdict verdict, String reasoning) {
  /** For example "21 is" and "at most 30" give CLEAR or FLAG, with "not" between them if FLAG. */
  static RuleOutcome of(boolean holds, String observed, String expected) {
    return new RuleOutcome(
        holds ? Verdict.CLEAR : Verdict.FLAG,
        observed + (holds ? ", which is " : ", which is not ") + expected);
  }
}
