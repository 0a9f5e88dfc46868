package dev.varve.contract.spi;

import java.util.Locale;

/** A set of lint rules that is turned on or off together. */
public enum RuleGroup {
  FILES,
  TENANCY,
  AUDIT,
  TYPES,
  SAFETY;

  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
