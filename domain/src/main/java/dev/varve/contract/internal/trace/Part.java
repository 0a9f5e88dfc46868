package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Token;
import dev.varve.ports.internal.sql.SqlIndex;

/**
 * Identifies something that a migration declares: a table itself, its primary key, a column or an
 * index.
 */
public record Part(Kind kind, String name) {
  /** What a part is. */
  public enum Kind {
    TABLE,
    PRIMARY_KEY,
    COLUMN,
    INDEX
  }

  public static final Part TABLE = new Part(Kind.TABLE, "");
  public static final Part PRIMARY_KEY = new Part(Kind.PRIMARY_KEY, "");

  public static Part column(String name) {
    return new Part(Kind.COLUMN, Token.fold(name));
  }

  public static Part index(SqlIndex index) {
    return index(Indexes.title(index));
  }

  public static Part index(String name) {
    return new Part(Kind.INDEX, Token.fold(name));
  }
}
