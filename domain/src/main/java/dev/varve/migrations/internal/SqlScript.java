package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import java.util.List;

/** The statements and the comments of some SQL, each in the order of the text. */
public record SqlScript(List<SqlStatement> statements, List<SqlToken> comments) {
  public static SqlScript of(String text, Dialect dialect) {
    return StatementSplitter.split(text, dialect);
  }
}
