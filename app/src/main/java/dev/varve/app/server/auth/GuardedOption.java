package dev.varve.app.server.auth;

import java.util.List;
import java.util.Locale;

/** The options of a request that need a scope of their own, over HTTP and gRPC alike. */
public enum GuardedOption {
  /** A breaking change can destroy rows, as dropping a table does. */
  ALLOW_BREAKING(Scope.CATALOG_DROP),
  /** Loading unsigned telemetry rules is as powerful as trusting a key. */
  ALLOW_UNSIGNED(Scope.RULES_TRUST),
  /** Recording re-evaluated verdicts appends to the ledger. */
  RECORD(Scope.LEDGER_WRITE);

  private final Scope scope;

  GuardedOption(Scope scope) {
    this.scope = scope;
  }

  public Scope scope() {
    return scope;
  }

  /** The further scopes that a request needs: none unless it sets this option. */
  public List<Scope> scopesIf(boolean set) {
    return set ? List.of(scope) : List.of();
  }

  /** As a query spells it, such as {@code allow_breaking}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
