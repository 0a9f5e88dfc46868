package dev.varve.ports.sql;

/** The SQL engines that Varve can inspect. */
public enum Dialect {
  SQLITE,
  POSTGRESQL
}
