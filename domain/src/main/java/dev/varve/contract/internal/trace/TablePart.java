package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlPolicy;

/**
 * Identifies something that a migration declares: a table itself, its row-level security, or one of
 * its keys, columns, indexes or policies.
 */
public record TablePart(Kind kind, String name) {
  /** What a part is. */
  public enum Kind {
    TABLE,
    PRIMARY_KEY,
    COLUMN,
    INDEX,
    FOREIGN_KEY,
    ROW_SECURITY,
    POLICY,
    VIEW
  }

  public static final TablePart TABLE = new TablePart(Kind.TABLE, "");
  public static final TablePart PRIMARY_KEY = new TablePart(Kind.PRIMARY_KEY, "");

  public static final TablePart ROW_SECURITY = new TablePart(Kind.ROW_SECURITY, "");

  /** A view that reads the table. */
  public static TablePart view(DatabaseObject view) {
    return new TablePart(Kind.VIEW, view.word());
  }

  public static TablePart policy(SqlPolicy policy) {
    return new TablePart(Kind.POLICY, policy.name());
  }

  public static TablePart foreignKey(SqlForeignKey key) {
    return new TablePart(Kind.FOREIGN_KEY, SqlToken.fold(String.join(",", key.columns())));
  }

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
