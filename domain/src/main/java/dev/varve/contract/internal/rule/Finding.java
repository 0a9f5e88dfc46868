package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.Place;
import org.jspecify.annotations.Nullable;

/** A breach of a rule, at the place that brought it in. */
public record Finding(Rule rule, Place place, @Nullable String table, String message, String fix) {

  public Finding fixedBy(String remedy) {
    return new Finding(rule, place, table, message, remedy);
  }

  public boolean isError() {
    return rule.severity() == Severity.ERROR;
  }
}
