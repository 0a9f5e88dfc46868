package dev.varve.conformance;

import dev.varve.testservers.PostgresServer;

class PostgresConformanceTest extends StoreConformance {
  @Override
  protected String url() {
    return PostgresServer.sharedUrl();
  }
}
