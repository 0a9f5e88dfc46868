package dev.varve.benchmarks.faults;

/** This machine lacks what a scenario needs. */
final class Skipped extends RuntimeException {
  private static final long serialVersionUID = 1;

  Skipped(String why) {
    super(why);
  }
}
