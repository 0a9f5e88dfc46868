package dev.varve.contract.internal.rule;

import java.util.Locale;

/** A set of rules that is turned on or off as one. */
public enum Group {
  FILES,
  TENANCY,
  AUDIT,
  TYPES,
  SAFETY;

  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
