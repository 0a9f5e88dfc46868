package dev.varve.contract.internal.trace;

import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlPart;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import java.util.Optional;

/**
 * What one statement did to the definition of a table that existed before the statement's file.
 *
 * @param was the table before the statement
 * @param now the table after it
 */
public record TableStep(TableEdit edit, SqlTable was, SqlTable now) {
  /** Whether PostgreSQL gave the table, or one of its partitions, a new file. */
  public boolean hasNewFile() {
    return was.identity().file() != now.identity().file()
        || was.identity().parts(SqlPart.Kind.PARTITION).stream()
            .anyMatch(
                old ->
                    now.identity().parts(SqlPart.Kind.PARTITION).stream()
                        .anyMatch(part -> part.id() == old.id() && part.file() != old.file()));
  }

  /** The indexes that were built. An index of a partitioned table has no file of its own. */
  public List<SqlPart> builtIndexes() {
    return indexesOnlyIn(now, was);
  }

  public List<SqlPart> droppedIndexes() {
    return indexesOnlyIn(was, now);
  }

  private static List<SqlPart> indexesOnlyIn(SqlTable one, SqlTable other) {
    List<SqlPart> others = other.identity().parts(SqlPart.Kind.INDEX);
    return one.identity().parts(SqlPart.Kind.INDEX).stream()
        .filter(
            index ->
                others.stream()
                    .noneMatch(
                        same ->
                            same.id() == index.id()
                                || (index.file() != 0 && same.file() == index.file())))
        .toList();
  }

  /** A column of the table after the statement, as it was before, if it was there. */
  public Optional<SqlColumn> was(SqlColumn column) {
    return formerColumn(was, now, column.name());
  }

  /** Follows a PostgreSQL column back by its identity, from one state of its table to another. */
  static Optional<SqlColumn> formerColumn(SqlTable was, SqlTable now, String name) {
    for (SqlPart part : now.identity().parts()) {
      if (part.kind() == SqlPart.Kind.COLUMN && part.name().equals(name)) {
        return columnWithId(was, part.id());
      }
    }
    return Optional.empty();
  }

  private static Optional<SqlColumn> columnWithId(SqlTable table, long id) {
    for (int i = 0; i < table.columns().size(); i++) {
      if (table.identity().parts().get(i).id() == id) {
        return Optional.of(table.columns().get(i));
      }
    }
    return Optional.empty();
  }
}
