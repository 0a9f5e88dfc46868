package dev.varve.app.access;

import java.util.List;

/** The scopes of the telemetry calls whose needs depend on what they are asked. */
public final class TelemetryScopes {
  private TelemetryScopes() {}

  /** To load rules that no trusted key has signed is as much as to trust a key. */
  public static List<Scope> forLoadingRules(boolean allowUnsigned) {
    return allowUnsigned
        ? List.of(Scope.RULES_WRITE, Scope.RULES_TRUST)
        : List.of(Scope.RULES_WRITE);
  }

  /** Other rules can ask about any part of a measurement, which the ledger alone does not show. */
  public static List<Scope> forReplay(boolean recording) {
    return recording
        ? List.of(Scope.LEDGER_READ, Scope.TELEMETRY_READ, Scope.LEDGER_WRITE)
        : List.of(Scope.LEDGER_READ, Scope.TELEMETRY_READ);
  }
}
