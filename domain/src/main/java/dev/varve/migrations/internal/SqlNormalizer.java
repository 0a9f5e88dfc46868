package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Rewrites a SQLite expression in canonical form: keywords in upper case, functions in lower case,
 * columns as their table has them, single spaces, and no needless quotes. It is part of
 * fingerprints, so what it writes may never change.
 */
public final class SqlNormalizer {
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z_]\\w*");

  /** Words that join or open operands, and can never be a column's bare name. */
  private static final Set<String> RESERVED =
      Set.of(
          "and",
          "or",
          "not",
          "is",
          "in",
          "between",
          "case",
          "when",
          "then",
          "else",
          "escape",
          "distinct",
          "from",
          "as",
          "collate");

  /** Words that are operators after an operand, and otherwise may be names. */
  private static final Set<String> MATCHING = Set.of("like", "glob", "regexp", "match");

  private static final Set<String> CONSTANTS =
      Set.of("null", "current_date", "current_time", "current_timestamp");
  private static final Map<String, String> SYNONYMS =
      Map.of("==", "=", "!=", "<>", "isnull", "IS NULL", "notnull", "IS NOT NULL");

  private final SqlTokens tokens;
  private final SqlTable table;
  private final StringBuilder text = new StringBuilder();
  private boolean afterOperand;
  private boolean tight = true;

  private SqlNormalizer(SqlTokens tokens, SqlTable table) {
    this.tokens = tokens;
    this.table = table;
  }

  /** An expression over the columns of a table. */
  public static String of(String expression, SqlTable table) {
    SqlNormalizer normal =
        new SqlNormalizer(simplified(SqlTokens.of(expression, Dialect.SQLITE)), table);
    for (int i = 0; i < normal.tokens.size(); i++) {
      normal.write(i);
    }
    return normal.text.toString();
  }

  /** A name, in quotes only if it needs them. */
  public static String name(String name) {
    String folded = SqlToken.fold(name);
    boolean plain =
        PLAIN_NAME.matcher(name).matches()
            && !RESERVED.contains(folded)
            && !CONSTANTS.contains(folded);
    return plain ? name : SqlDatabase.quote(name);
  }

  static String string(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  /** Without the table before a column, and without parentheses around one token or the whole. */
  private static SqlTokens simplified(SqlTokens written) {
    List<SqlToken> kept = new ArrayList<>();
    SqlTokens soFar = new SqlTokens(kept);
    for (SqlToken token : written.bare().list()) {
      int size = kept.size();
      if (token.is(".") && size > 0) {
        kept.remove(size - 1);
      } else if (token.is(")") && soFar.hasAt(size - 2, "(") && !takesList(soFar.get(size - 3))) {
        kept.remove(size - 2);
      } else {
        kept.add(token);
      }
    }
    return soFar;
  }

  private static boolean takesList(SqlToken token) {
    String word = SqlToken.fold(token.text());
    return token.is("IN")
        || (token.isName() && !RESERVED.contains(word) && !MATCHING.contains(word));
  }

  private void write(int i) {
    SqlToken token = tokens.get(i);
    switch (token.kind()) {
      case WORD, QUOTED -> word(token, i);
      case STRING -> operand(token.text());
      case NUMBER, BLOB -> operand(SqlToken.fold(token.text()));
      default -> symbol(token.text(), i);
    }
  }

  private void word(SqlToken token, int i) {
    String folded = SqlToken.fold(token.value());
    String upper = token.value().toUpperCase(Locale.ROOT);
    boolean bare = token.kind() == SqlToken.Kind.WORD;
    if (tokens.hasAt(i - 1, "COLLATE") || tokens.hasAt(i - 1, "AS")) {
      operand(folded.equals("int") ? "INTEGER" : upper);
    } else if (bare && (RESERVED.contains(folded) || (afterOperand && MATCHING.contains(folded)))) {
      append(upper);
      // In "a NOT LIKE b", the operator is still to come.
      afterOperand &= folded.equals("not");
    } else if (bare && (afterOperand || CONSTANTS.contains(folded))) {
      operand(SYNONYMS.getOrDefault(folded, upper));
    } else if (tokens.hasAt(i + 1, "(")) {
      append(folded.equals("cast") ? upper : folded);
      tight = true;
    } else {
      // SQLite takes a name in double quotes that is no column for a string.
      operand(
          SqliteDefinition.columnNamed(table, token.value())
              .map(SqlNormalizer::name)
              .orElse(bare ? upper : string(token.value())));
    }
  }

  private void symbol(String symbol, int i) {
    tight |= symbol.equals(")") || symbol.equals(",");
    boolean prefix = !afterOperand && Set.of("-", "+", "~").contains(symbol);
    // Two minus signs in a row would start a comment.
    tight &= !(symbol.equals("-") && tokens.hasAt(i - 1, "-"));
    append(SYNONYMS.getOrDefault(symbol, symbol));
    tight = prefix || symbol.equals("(");
    afterOperand = symbol.equals(")");
  }

  private void operand(String spelling) {
    append(spelling);
    afterOperand = true;
  }

  private void append(String spelling) {
    text.append(tight ? "" : " ").append(spelling);
    tight = false;
  }
}
