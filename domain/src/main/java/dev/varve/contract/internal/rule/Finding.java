package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.Place;
import org.jspecify.annotations.Nullable;

/** A violation of a lint rule, at the location that introduced it, with a suggested fix. */
public record Finding(Rule rule, Place place, @Nullable String table, String message, String fix) {

  public Finding fixedBy(String remedy) {
    return new Finding(rule, place, table, message, remedy);
  }

  public boolean isError() {
    return rule.severity() == Severity.ERROR;
  }
}
