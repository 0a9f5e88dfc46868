package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The statement inside a {@code DO} block at which PostgreSQL reports a failure.
 *
 * @param sql the statement as it ran, even if the block built it from strings
 * @param line its line in the block's body, from 1
 * @param dynamic whether the block ran it with {@code EXECUTE}
 */
record BlockFailure(String sql, int line, boolean dynamic) {
  private static final Pattern CONTEXT =
      Pattern.compile(
          "(?s)SQL statement \"(.*)\"\\nPL/pgSQL function inline_code_block line (\\d{1,9}) at (EXECUTE|SQL statement)");
  private static final String HANDLER =
      " EXCEPTION WHEN insufficient_privilege OR invalid_catalog_name THEN NULL; END;";

  static Optional<BlockFailure> of(SqlDatabaseException failure) {
    Matcher context = CONTEXT.matcher(failure.context());
    return context.matches() && !context.group(1).contains("\nPL/pgSQL function ")
        ? Optional.of(
            new BlockFailure(
                context.group(1),
                Integer.parseInt(context.group(2)),
                context.group(3).equals("EXECUTE")))
        : Optional.empty();
  }

  ServerStatement statement() {
    return new ServerStatement(SqlTokens.of(sql, Dialect.POSTGRESQL));
  }

  /** Rewrites the block so that it carries on when this statement lacks a privilege. Lines stay. */
  String toleratedIn(String block) {
    SqlToken quoted =
        SqlTokens.of(block, Dialect.POSTGRESQL).list().stream()
            .filter(token -> token.kind() == SqlToken.Kind.STRING)
            .reduce((one, other) -> other.text().length() > one.text().length() ? other : one)
            .orElseThrow();
    String text = quoted.text();
    int tag = text.startsWith("$") ? text.indexOf('$', 1) + 1 : 0;
    String body = tag > 0 ? text.substring(tag, text.length() - tag) : quoted.value();
    String rewritten = withHandlers(body);
    return block.substring(0, quoted.offset())
        + (tag > 0
            ? text.substring(0, tag) + rewritten + text.substring(0, tag)
            : "'" + rewritten.replace("'", "''") + "'")
        + block.substring(quoted.end());
  }

  private String withHandlers(String body) {
    SqlTokens tokens = SqlTokens.of(body, Dialect.POSTGRESQL);
    StringBuilder rewritten = new StringBuilder(body);
    for (int i = tokens.size() - 1; i > 0; i--) {
      SqlToken first = tokens.get(i);
      if (first.line() == line
          && Stream.of(";", "BEGIN", "THEN", "ELSE", "LOOP").anyMatch(tokens.get(i - 1)::is)
          && (dynamic ? first.is("EXECUTE") : body.startsWith(sql, first.offset()))) {
        rewritten.insert(tokens.get(i + tokens.from(i).find(";")).end(), HANDLER);
        rewritten.insert(first.offset(), "BEGIN ");
      }
    }
    return rewritten.toString();
  }
}
