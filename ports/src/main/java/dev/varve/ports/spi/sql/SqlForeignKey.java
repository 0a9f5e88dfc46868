package dev.varve.ports.spi.sql;

import java.util.List;

/**
 * A foreign key as its engine reports it.
 *
 * @param parentColumns empty if SQLite was given none, which means the parent's primary key
 * @param onDelete {@code NO ACTION}, {@code RESTRICT}, {@code CASCADE}, {@code SET NULL} or {@code
 *     SET DEFAULT}, as is {@code onUpdate}
 */
public record SqlForeignKey(
    List<String> columns,
    String parent,
    List<String> parentColumns,
    String onDelete,
    String onUpdate,
    boolean deferred) {}
