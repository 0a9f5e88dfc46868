package dev.varve.ports.spi.sql;

import java.util.List;

/**
 * What identifies a PostgreSQL table and its parts within one database, whatever their names.
 *
 * @param id the table's object id
 * @param file the number of the file that holds its rows, which a rewrite or a TRUNCATE changes
 * @param parts the columns first, in their order
 */
public record SqlIdentity(long id, long file, List<SqlPart> parts) {
  /** SQLite has no identities. */
  public static final SqlIdentity NONE = new SqlIdentity(0, 0, List.of());

  public List<SqlPart> parts(SqlPart.Kind kind) {
    return parts.stream().filter(part -> part.kind() == kind).toList();
  }

  /** The labels of a column's enum, or of the enum that its arrays hold. Otherwise none. */
  public List<String> enumLabels(String column) {
    for (SqlPart part : parts) {
      if (part.kind() == SqlPart.Kind.COLUMN && part.name().equals(column)) {
        return part.definition().lines().toList();
      }
    }
    return List.of();
  }
}
