package dev.varve.contract.internal.rule;

/** Whether a finding fails the check. */
public enum Severity {
  ERROR,
  WARNING
}
