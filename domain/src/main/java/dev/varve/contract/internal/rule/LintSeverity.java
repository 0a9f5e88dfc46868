package dev.varve.contract.internal.rule;

/** Whether a lint finding fails the check or only warns. */
public enum LintSeverity {
  ERROR,
  WARNING
}
