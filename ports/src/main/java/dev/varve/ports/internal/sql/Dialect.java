package dev.varve.ports.internal.sql;

/** The SQL engines that Varve can inspect. */
public enum Dialect {
  SQLITE,
  POSTGRESQL
}
