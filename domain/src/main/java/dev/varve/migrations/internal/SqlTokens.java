package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A sequence of SQL tokens without comments, with methods to search and split it without a grammar.
 */
public record SqlTokens(List<SqlToken> list) {
  private static final SqlToken NONE = new SqlToken(SqlToken.Kind.SYMBOL, "", 0, 0);

  public static SqlTokens of(String sql, Dialect dialect) {
    return read(new SqlLexer(sql, 0, sql.length(), 1, dialect), Integer.MAX_VALUE);
  }

  static SqlTokens read(SqlLexer lexer, int most) {
    List<SqlToken> tokens = new ArrayList<>();
    for (SqlToken token = lexer.next();
        token != null && tokens.size() < most;
        token = lexer.next()) {
      if (token.kind() != SqlToken.Kind.COMMENT) {
        tokens.add(token);
      }
    }
    return new SqlTokens(tokens);
  }

  public int size() {
    return list.size();
  }

  /** The token at an index, or an empty token if the index is out of range. */
  public SqlToken get(int index) {
    return index >= 0 && index < size() ? list.get(index) : NONE;
  }

  public SqlTokens slice(int from, int until) {
    int end = Math.max(0, Math.min(until, size()));
    return new SqlTokens(list.subList(Math.min(from, end), end));
  }

  public SqlTokens from(int index) {
    return slice(index, size());
  }

  /** Whether these keywords or symbols stand in a row at this place. */
  public boolean hasAt(int index, String... words) {
    for (int i = 0; i < words.length; i++) {
      if (!get(index + i).is(words[i])) {
        return false;
      }
    }
    return true;
  }

  public boolean startsWith(String... words) {
    return hasAt(0, words);
  }

  /** Where these keywords or symbols first stand in a row outside all parentheses; else -1. */
  public int find(String... words) {
    for (int i = 0; i < size(); i = after(i)) {
      if (hasAt(i, words)) {
        return i;
      }
    }
    return -1;
  }

  /** The index after this token or, if it opens a parenthesis, after the one that closes it. */
  public int after(int index) {
    int depth = 0;
    int i = index;
    do {
      depth += get(i).is("(") ? 1 : get(i).is(")") ? -1 : 0;
      i++;
    } while (depth > 0 && i < size());
    return i;
  }

  /** What the parenthesis at this place holds; nothing if there is none. */
  public SqlTokens group(int opening) {
    return get(opening).is("(") ? slice(opening + 1, after(opening) - 1) : slice(0, 0);
  }

  /** The parts between the commas that stand outside all parentheses. */
  public List<SqlTokens> split() {
    return split(",");
  }

  /** The parts between the places where this keyword or symbol stands outside all parentheses. */
  public List<SqlTokens> split(String separator) {
    List<SqlTokens> parts = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < size(); i = after(i)) {
      if (get(i).is(separator)) {
        parts.add(slice(start, i));
        start = i + 1;
      }
    }
    parts.add(from(start));
    return parts;
  }

  /** Without the parentheses that enclose the whole. */
  public SqlTokens bare() {
    SqlTokens inner = this;
    while (inner.get(0).is("(") && inner.after(0) == inner.size()) {
      inner = inner.group(0);
    }
    return inner;
  }

  /**
   * The index of the last part of the dotted name, such as {@code main.t}, that starts at this
   * index.
   */
  public int lastOfName(int index) {
    int i = index;
    while (get(i + 1).is(".")) {
      i += 2;
    }
    return i;
  }

  /** Every word and quoted name, at any depth, in lower case. */
  public Set<String> words() {
    Set<String> words = new HashSet<>();
    for (SqlToken token : list) {
      if (token.kind() == SqlToken.Kind.WORD || token.kind() == SqlToken.Kind.QUOTED) {
        words.add(SqlToken.fold(token.value()));
      }
    }
    return words;
  }

  /** The text that these tokens span in the SQL that they came from. */
  public String textIn(String sql) {
    return list.isEmpty() ? "" : sql.substring(get(0).offset(), get(size() - 1).end());
  }
}
