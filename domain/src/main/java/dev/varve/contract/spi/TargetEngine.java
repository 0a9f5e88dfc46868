package dev.varve.contract.spi;

import dev.varve.ports.spi.sql.Dialect;

/** The database engine that a project's migrations will run on. */
public enum TargetEngine {
  SQLITE,
  /** Cloudflare's SQLite, where a file is one transaction and foreign keys are always on. */
  D1,
  POSTGRESQL;

  public Dialect dialect() {
    return this == POSTGRESQL ? Dialect.POSTGRESQL : Dialect.SQLITE;
  }
}
