package dev.varve.benchmarks.suite;

/**
 * One benchmark. It sets its data up, adds its rows to the report, and throws if a side stored or
 * read anything wrong.
 */
public interface RunnableBenchmark {
  void run() throws Exception;
}
