package dev.varve.app.server.auth;

import java.util.List;

/** The scopes required by those telemetry calls whose permissions depend on their arguments. */
public final class TelemetryScopes {
  private TelemetryScopes() {}

  /**
   * Loading unsigned telemetry rules is as powerful as trusting a key, so it needs the same scope.
   */
  public static List<Scope> forLoadingRules(boolean allowUnsigned) {
    return allowUnsigned
        ? List.of(Scope.RULES_WRITE, Scope.RULES_TRUST)
        : List.of(Scope.RULES_WRITE);
  }

  /**
   * Re-evaluating verdicts also needs {@code telemetry:read}: rules that the caller supplies can
   * probe any part of a measurement, which the ledger alone does not show.
   */
  public static List<Scope> forReplay(boolean recording) {
    return recording
        ? List.of(Scope.LEDGER_READ, Scope.TELEMETRY_READ, Scope.LEDGER_WRITE)
        : List.of(Scope.LEDGER_READ, Scope.TELEMETRY_READ);
  }
}
