package dev.varve.conformance;

import dev.varve.testservers.FdbServer;

class FdbConformanceTest extends StoreConformance {
  @Override
  protected String url() {
    return FdbServer.sharedUrl();
  }
}
