package dev.varve.benchmarks.lab;

/** The store backends that benchmarks and fault scenarios run on. */
public enum BenchmarkBackend {
  SQLITE("SQLite"),
  POSTGRES("PostgreSQL"),
  FDB("FoundationDB");

  private final String title;

  BenchmarkBackend(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }
}
