package dev.varve.benchmarks.lab;

/** A kind of store. */
public enum Backend {
  SQLITE("SQLite"),
  POSTGRES("PostgreSQL"),
  FDB("FoundationDB");

  private final String title;

  Backend(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }
}
