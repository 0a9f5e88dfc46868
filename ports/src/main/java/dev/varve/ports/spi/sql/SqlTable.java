package dev.varve.ports.spi.sql;

import java.util.List;

/**
 * A table as its engine reports it. SQLite reports some facts only within {@code definition}, so
 * its adapter leaves them out: checks, a column's collation, generating expression and
 * autoincrement, an index's expressions and condition, and whether a foreign key is deferred.
 *
 * @param name in PostgreSQL, {@code schema.table} outside the schema {@code public}
 * @param reference how a statement names it, quoted
 * @param definition SQLite's {@code CREATE} statement; empty in PostgreSQL
 * @param virtual whether a SQLite module provides it; it has no columns if the module is missing
 * @param indexes all but that of the primary key
 * @param foreignKeys in SQLite, in declared order
 * @param checks each one's condition; in PostgreSQL also whole {@code EXCLUDE} constraints
 */
public record SqlTable(
    String name,
    String reference,
    String definition,
    boolean virtual,
    List<SqlColumn> columns,
    List<String> primaryKey,
    List<SqlIndex> indexes,
    List<SqlForeignKey> foreignKeys,
    List<String> checks,
    List<SqlTrigger> triggers,
    SqlRowSecurity rowSecurity,
    SqlIdentity identity) {
  /** A SQLite table, which has no row-level security and no identity. */
  public SqlTable(
      String name,
      String reference,
      String definition,
      boolean virtual,
      List<SqlColumn> columns,
      List<String> primaryKey,
      List<SqlIndex> indexes,
      List<SqlForeignKey> foreignKeys,
      List<String> checks,
      List<SqlTrigger> triggers) {
    this(
        name,
        reference,
        definition,
        virtual,
        columns,
        primaryKey,
        indexes,
        foreignKeys,
        checks,
        triggers,
        SqlRowSecurity.NONE,
        SqlIdentity.NONE);
  }
}
