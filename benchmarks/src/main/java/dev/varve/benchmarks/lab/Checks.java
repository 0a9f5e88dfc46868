package dev.varve.benchmarks.lab;

/** A run whose results are wrong must not report a figure. */
public final class Checks {
  private Checks() {}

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
