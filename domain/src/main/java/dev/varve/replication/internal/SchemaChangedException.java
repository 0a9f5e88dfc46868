package dev.varve.replication.internal;

/**
 * Thrown when the schema changed under a running node, which then waits for it to stop changing.
 */
final class SchemaChangedException extends RuntimeException {
  private static final long serialVersionUID = 1L;
}
