package dev.varve.migrations.internal;

import dev.varve.ports.internal.sql.Dialect;
import java.util.List;

/** The statements and the comments of some SQL, each in the order of the text. */
public record Script(List<Statement> statements, List<Token> comments) {
  public static Script of(String text, Dialect dialect) {
    return Splitter.split(text, dialect);
  }
}
