package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits SQL text into statements, as each engine's own shell does. */
public final class StatementSplitter {
  /** Drizzle ends a statement with this comment, with or without a semicolon. */
  public static final String BREAKPOINT = "--> statement-breakpoint";

  private static final int HEAD_TOKENS = 6;

  private final String text;
  private final Dialect dialect;
  private final SqlLexer lexer;
  private final List<SqlStatement> statements = new ArrayList<>();
  private final List<SqlToken> comments = new ArrayList<>();
  private final List<SqlToken> head = new ArrayList<>();
  private @Nullable SqlToken last;
  private boolean triggerEnded;
  private int parentheses;
  private int blocks;

  private StatementSplitter(String text, Dialect dialect) {
    this.text = text;
    this.dialect = dialect;
    lexer = new SqlLexer(text, 0, text.length(), 1, dialect);
  }

  static SqlScript split(String text, Dialect dialect) {
    StatementSplitter splitter = new StatementSplitter(text, dialect);
    splitter.lexer.betweenStatements(true);
    for (SqlToken token = splitter.lexer.next(); token != null; token = splitter.lexer.next()) {
      splitter.accept(token);
      splitter.lexer.betweenStatements(splitter.last == null);
    }
    splitter.finish();
    return new SqlScript(List.copyOf(splitter.statements), List.copyOf(splitter.comments));
  }

  private void accept(SqlToken token) {
    if (token.kind() == SqlToken.Kind.COMMENT) {
      comments.add(token);
      if (token.text().startsWith(BREAKPOINT)) {
        finish();
      }
    } else if (token.kind() == SqlToken.Kind.COMMAND) {
      finish();
      statements.add(new SqlStatement(text, dialect, token, token.end(), null));
    } else if (token.is(";") && isComplete()) {
      finish();
    } else {
      extend(token);
    }
  }

  private void extend(SqlToken token) {
    if (head.size() < HEAD_TOKENS) {
      head.add(token);
    }
    // The END of a CASE never follows a semicolon, and that of a trigger always does.
    triggerEnded = last != null && last.is(";") && token.is("END");
    parentheses += token.is("(") ? 1 : token.is(")") ? -1 : 0;
    if (last != null && token.is("ATOMIC") && last.is("BEGIN") && head.get(0).is("CREATE")) {
      blocks++;
    } else if (blocks > 0) {
      blocks += token.is("CASE") ? 1 : token.is("END") ? -1 : 0;
    }
    last = token;
  }

  private boolean isComplete() {
    if (dialect == Dialect.POSTGRESQL) {
      return parentheses <= 0 && blocks == 0;
    }
    SqlTokens words = new SqlTokens(head);
    int create = words.find("CREATE");
    boolean temporary = words.hasAt(create + 1, "TEMP") || words.hasAt(create + 1, "TEMPORARY");
    return create < 0 || !words.hasAt(create + (temporary ? 2 : 1), "TRIGGER") || triggerEnded;
  }

  private void finish() {
    if (last != null) {
      SqlStatement statement = new SqlStatement(text, dialect, head.get(0), last.end(), null);
      boolean dataFollows = head.get(0).is("COPY") && statement.tokens().find("FROM", "STDIN") >= 0;
      statements.add(
          dataFollows
              ? new SqlStatement(text, dialect, head.get(0), last.end(), lexer.copyData())
              : statement);
    }
    head.clear();
    last = null;
    triggerEnded = false;
    parentheses = 0;
    blocks = 0;
  }
}
