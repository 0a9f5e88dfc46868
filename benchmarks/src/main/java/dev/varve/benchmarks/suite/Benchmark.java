package dev.varve.benchmarks.suite;

/**
 * Sets its data up, adds its rows to the report, and throws if a side stored or read anything
 * wrong.
 */
public interface Benchmark {
  void run() throws Exception;
}
