package dev.varve.app.http;

import dev.varve.Varve;
import dev.varve.error.VarveException;

/** All of the store that a route without a token can reach. */
final class StoreProbe {
  private final Varve varve;

  StoreProbe(Varve varve) {
    this.varve = varve;
  }

  boolean isUp() {
    try {
      varve.ping();
      return true;
    } catch (VarveException down) {
      return false;
    }
  }
}
