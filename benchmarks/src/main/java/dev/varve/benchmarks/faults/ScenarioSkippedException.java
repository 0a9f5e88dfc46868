package dev.varve.benchmarks.faults;

/** Thrown when this machine lacks something that a fault scenario needs. */
final class ScenarioSkippedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ScenarioSkippedException(String why) {
    super(why);
  }
}
