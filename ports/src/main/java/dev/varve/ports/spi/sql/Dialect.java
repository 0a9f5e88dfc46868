package dev.varve.ports.spi.sql;

/** The SQL engines that Varve can inspect. */
public enum Dialect {
  SQLITE,
  POSTGRESQL
}
