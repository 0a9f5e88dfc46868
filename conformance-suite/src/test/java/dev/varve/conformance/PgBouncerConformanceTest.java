package dev.varve.conformance;

import dev.varve.testservers.PgBouncer;

class PgBouncerConformanceTest extends StoreConformance {
  @Override
  protected String url() {
    return PgBouncer.sharedUrl();
  }
}
