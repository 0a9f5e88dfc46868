package dev.varve.ports.spi.sql;

import org.jspecify.annotations.Nullable;

/**
 * A column as its engine reports it.
 *
 * @param declaredType empty if it has none; for a PostgreSQL domain, the type beneath
 * @param notNull whether it can never hold null, which SQLite does not promise of every key column
 * @param collation null for the default one
 * @param autoIncrement SQLite's {@code AUTOINCREMENT}; PostgreSQL's serial and identity columns
 */
public record SqlColumn(
    String name,
    String declaredType,
    boolean notNull,
    @Nullable String defaultSql,
    @Nullable String generatedSql,
    @Nullable String collation,
    boolean autoIncrement) {}
