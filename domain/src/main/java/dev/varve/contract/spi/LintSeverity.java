package dev.varve.contract.spi;

/** Whether a lint finding fails the check or only warns. */
public enum LintSeverity {
  ERROR,
  WARNING
}
