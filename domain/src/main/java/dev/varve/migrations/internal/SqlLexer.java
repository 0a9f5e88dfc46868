package dev.varve.migrations.internal;

import dev.varve.migrations.internal.SqlToken.Kind;
import dev.varve.ports.spi.sql.Dialect;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits SQL into tokens. It never fails: an unclosed string or comment runs to the end of the
 * text.
 */
final class SqlLexer {
  private static final Pattern NUMBER =
      Pattern.compile("(?:[\\d_]++\\.?+[\\d_]*+|\\.[\\d_]++)(?:[eE][+-]?\\d++)?+\\w*+");
  private static final Pattern DOLLAR_TAG =
      Pattern.compile("\\$(?:[A-Za-z_\\P{ASCII}][\\w\\P{ASCII}]*+)?\\$");
  private static final List<String> OPERATORS =
      List.of("->>", "->", "||", "<=", ">=", "<>", "!=", "==", "<<", ">>", "::");

  private final String text;
  private final int end;
  private final boolean postgres;
  private int at;
  private int line;
  private boolean betweenStatements;

  SqlLexer(String text, int start, int end, int line, Dialect dialect) {
    this.text = text;
    this.at = start;
    this.end = end;
    this.line = line;
    this.postgres = dialect == Dialect.POSTGRESQL;
  }

  /** The next token, comments included; null at the end. */
  @Nullable SqlToken next() {
    while (at < end && isSpace(text.charAt(at))) {
      moveTo(at + 1);
    }
    if (at >= end) {
      return null;
    }
    char c = peek(0);
    if (c == '-' && peek(1) == '-') {
      return take(Kind.COMMENT, lineEnd());
    } else if (c == '/' && peek(1) == '*') {
      return take(Kind.COMMENT, commentEnd());
    } else if (postgres ? c == '\\' : c == '.' && betweenStatements) {
      return take(Kind.COMMAND, lineEnd());
    } else if (c == '\'') {
      return take(Kind.STRING, quoteEnd(at, false));
    } else if (c == '"' || (c == '`' && !postgres)) {
      return take(Kind.QUOTED, quoteEnd(at, false));
    } else if (c == '[' && !postgres) {
      return take(Kind.QUOTED, after("]", at));
    } else if ((c == 'x' || c == 'X') && peek(1) == '\'') {
      return take(Kind.BLOB, quoteEnd(at + 1, false));
    } else if ((c == 'e' || c == 'E') && peek(1) == '\'' && postgres) {
      return take(Kind.STRING, quoteEnd(at + 1, true));
    } else if (isDigit(c) || (c == '.' && isDigit(peek(1)))) {
      return take(Kind.NUMBER, matchEnd(NUMBER));
    } else if (c == '$' && postgres && matchEnd(DOLLAR_TAG) > at) {
      int body = matchEnd(DOLLAR_TAG);
      return take(Kind.STRING, after(text.substring(at, body), body));
    } else if (isLetter(c)) {
      return take(Kind.WORD, wordEnd());
    }
    for (String operator : OPERATORS) {
      if (text.startsWith(operator, at)) {
        return take(Kind.SYMBOL, at + operator.length());
      }
    }
    return take(Kind.SYMBOL, at + 1);
  }

  /** Says whether a statement has begun, since a dot starts a command only outside one. */
  void betweenStatements(boolean between) {
    betweenStatements = between;
  }

  /** Takes the lines that follow a {@code COPY ... FROM STDIN}, up to the line {@code \.}. */
  String copyData() {
    moveTo(Math.min(end, lineEnd() + 1));
    int start = at;
    while (at < end) {
      int lineStart = at;
      boolean last = text.startsWith("\\.", at) && text.substring(at + 2, lineEnd()).isBlank();
      moveTo(Math.min(end, lineEnd() + 1));
      if (last) {
        return text.substring(start, lineStart);
      }
    }
    return text.substring(start, end);
  }

  private SqlToken take(Kind kind, int until) {
    SqlToken token = new SqlToken(kind, text.substring(at, Math.min(until, end)), at, line);
    moveTo(token.end());
    return token;
  }

  private void moveTo(int offset) {
    for (; at < offset; at++) {
      line += text.charAt(at) == '\n' ? 1 : 0;
    }
  }

  private char peek(int ahead) {
    return at + ahead < end ? text.charAt(at + ahead) : 0;
  }

  private int lineEnd() {
    int found = text.indexOf('\n', at);
    return found < 0 ? end : Math.min(found, end);
  }

  private int after(String closing, int from) {
    int found = text.indexOf(closing, from);
    return found < 0 ? end : found + closing.length();
  }

  private int matchEnd(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, end);
    return matcher.lookingAt() ? matcher.end() : at;
  }

  private int wordEnd() {
    int i = at;
    while (i < end
        && (isLetter(text.charAt(i)) || isDigit(text.charAt(i)) || text.charAt(i) == '$')) {
      i++;
    }
    return i;
  }

  private int commentEnd() {
    int depth = 1;
    int i = at + 2;
    while (i < end && depth > 0) {
      int change = text.startsWith("*/", i) ? -1 : postgres && text.startsWith("/*", i) ? 1 : 0;
      depth += change;
      i += change == 0 ? 1 : 2;
    }
    return i;
  }

  private int quoteEnd(int opening, boolean backslashEscapes) {
    char quote = text.charAt(opening);
    int i = opening + 1;
    while (i < end) {
      char c = text.charAt(i);
      boolean doubled = c == quote && i + 1 < end && text.charAt(i + 1) == quote;
      if (c == quote && !doubled) {
        return i + 1;
      }
      i += doubled || (c == '\\' && backslashEscapes) ? 2 : 1;
    }
    return end;
  }

  private static boolean isSpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == '\uFEFF';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isLetter(char c) {
    return c == '_' || c >= 0x80 || Character.isLetter(c);
  }
}
