package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlIndex;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An index's name, columns and expressions as text, for messages and comparisons. */
public final class IndexText {
  private IndexText() {}

  /** Its name, or for one that SQLite named itself, the constraint that made it. */
  public static String title(SqlIndex index) {
    return index.definition().isEmpty()
        ? "UNIQUE (" + String.join(", ", written(index)) + ")"
        : index.name();
  }

  /** Its columns and expressions, as written. */
  public static List<String> written(SqlIndex index) {
    return index.terms().stream()
        .map(term -> term.column() != null ? term.column() : String.valueOf(term.expression()))
        .toList();
  }

  /** Its columns and expressions, in lower case, for comparing. */
  public static List<String> terms(SqlIndex index) {
    return index.terms().stream()
        .map(
            term -> term.column() != null ? SqlToken.fold(term.column()) : plain(term.expression()))
        .toList();
  }

  /** An expression with no regard to quotes, case or spacing; empty for none. */
  public static String plain(@Nullable String expression) {
    return plain(SqlTokens.of(expression == null ? "" : expression, Dialect.SQLITE));
  }

  static String plain(SqlTokens expression) {
    return expression.bare().list().stream()
        .map(token -> SqlToken.fold(token.value()))
        .collect(Collectors.joining(" "));
  }
}
