package dev.varve.conformance;

class MemoryConformanceTest extends StoreConformance {
  @Override
  protected String url() {
    return "memory:";
  }
}
