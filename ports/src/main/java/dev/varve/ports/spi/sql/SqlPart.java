package dev.varve.ports.spi.sql;

/**
 * A column, index, constraint, trigger or partition of a PostgreSQL table, with its identity.
 *
 * @param id stays the same through a rename, and differs once the part is dropped and made again
 * @param file the number of the file that holds an index or a partition; else 0
 * @param active whether a constraint is validated, or a trigger enabled
 * @param definition a constraint's SQL, or the labels of a column's enum, one on each line; else
 *     empty
 */
public record SqlPart(
    Kind kind, long id, String name, long file, boolean active, String definition) {
  /** What a part is. */
  public enum Kind {
    COLUMN,
    INDEX,
    CHECK,
    FOREIGN_KEY,
    TRIGGER,
    PARTITION
  }
}
