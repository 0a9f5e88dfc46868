package dev.varve.benchmarks.lab;

/**
 * Assertions for benchmarks and fault scenarios, so that a run with wrong results fails instead of
 * reporting a figure.
 */
public final class ResultChecks {
  private ResultChecks() {}

  public static void require(boolean holds, String claim) {
    if (!holds) {
      throw new IllegalStateException("It is not true that " + claim);
    }
  }

  public static void equal(Object expected, Object found, String what) {
    if (!expected.equals(found)) {
      throw new IllegalStateException(what + ": expected " + expected + ", found " + found);
    }
  }
}
