package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlIndex;

/**
 * Identifies something that a migration declares: a table itself, its primary key, a column or an
 * index.
 */
public record TablePart(Kind kind, String name) {
  /** What a part is. */
  public enum Kind {
    TABLE,
    PRIMARY_KEY,
    COLUMN,
    INDEX
  }

  public static final TablePart TABLE = new TablePart(Kind.TABLE, "");
  public static final TablePart PRIMARY_KEY = new TablePart(Kind.PRIMARY_KEY, "");

  public static TablePart column(String name) {
    return new TablePart(Kind.COLUMN, SqlToken.fold(name));
  }

  public static TablePart index(SqlIndex index) {
    return index(IndexText.title(index));
  }

  public static TablePart index(String name) {
    return new TablePart(Kind.INDEX, SqlToken.fold(name));
  }
}
