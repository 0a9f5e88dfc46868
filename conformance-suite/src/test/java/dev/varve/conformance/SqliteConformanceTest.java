package dev.varve.conformance;

class SqliteConformanceTest extends StoreConformance {
  @Override
  protected String url() {
    return "sqlite:target/conformance.db";
  }
}
