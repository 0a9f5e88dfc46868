package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A statement with all the code that it can run: its blocks, the SQL in their strings, and the
 * functions and triggers that it reaches.
 */
record ReachedCode(SqlStatement statement, SqlTokens tokens) {
  private static final Pattern HOLDS_SQL =
      Pattern.compile(
          "(?i)\\b(?:delete|update|insert|merge|truncate|drop|alter|where|set|select|begin)\\b");
  private static final int DEEPEST_STRING = 4;

  /** The code that functions, triggers and views hold, by the lower-case name that reaches it. */
  interface Bodies {
    List<String> of(String name);
  }

  static ReachedCode of(SqlStatement statement, Dialect dialect, Bodies bodies) {
    List<SqlToken> all = new ArrayList<>();
    boolean block = statement.first().is("DO");
    inline(statement.opening(), block ? DEEPEST_STRING : 0, all);
    Set<String> seen = new HashSet<>();
    for (int i = 0; runs(statement) && i < all.size(); i++) {
      String name = SqlToken.fold(all.get(i).value());
      if (all.get(i).isName() && seen.add(name)) {
        for (String body : bodies.of(name)) {
          all.add(new SqlToken(SqlToken.Kind.SYMBOL, ";", 0, 0));
          inline(SqlTokens.of(body, dialect), dialect == Dialect.SQLITE ? 0 : DEEPEST_STRING, all);
        }
      }
    }
    // A definition holds code, and runs none of it.
    return new ReachedCode(
        statement, defines(statement) ? statement.head().slice(0, 2) : new SqlTokens(all));
  }

  private static boolean runs(SqlStatement statement) {
    return Stream.of("ALTER", "DROP", "CREATE").noneMatch(statement.first()::is)
        || isCreateAs(statement);
  }

  private static boolean isCreateAs(SqlStatement statement) {
    return statement.first().is("CREATE")
        && statement.head().slice(0, 4).find("TABLE") > 0
        && statement.opening().find("AS") > 0;
  }

  private static boolean defines(SqlStatement statement) {
    return Stream.of("GRANT", "REVOKE", "COMMENT", "PREPARE", "SET").anyMatch(statement.first()::is)
        || (statement.first().is("CREATE") && !isCreateAs(statement));
  }

  private static void inline(SqlTokens tokens, int depth, List<SqlToken> into) {
    for (SqlToken token : tokens.list()) {
      String text = token.text();
      if (depth == 0
          || token.kind() != SqlToken.Kind.STRING
          || !(text.startsWith("$") || HOLDS_SQL.matcher(text).find())) {
        into.add(token);
      } else {
        int quote = text.startsWith("$") ? text.indexOf('$', 1) + 1 : text.indexOf('\'') + 1;
        String inside =
            text.substring(
                quote, Math.max(quote, text.length() - (text.startsWith("$") ? quote : 1)));
        inline(
            SqlTokens.of(
                text.startsWith("$") ? inside : inside.replace("''", "'"), Dialect.POSTGRESQL),
            depth - 1,
            into);
      }
    }
  }

  /** The names that it uses, in lower case. A block may hold a table's name in a string. */
  Set<String> names() {
    return tokens.list().stream()
        .filter(SqlToken::isName)
        .map(token -> SqlToken.fold(token.value()))
        .collect(Collectors.toSet());
  }

  /** Whether these keywords stand in a row anywhere in it. */
  boolean has(String... words) {
    return IntStream.range(0, tokens.size()).anyMatch(i -> tokens.hasAt(i, words));
  }

  /** Whether it builds statements as it runs, so that it may reach any table. */
  boolean isDynamic() {
    return IntStream.range(0, tokens.size())
        .anyMatch(
            i ->
                tokens.hasAt(i, "EXECUTE")
                    && Stream.of("FUNCTION", "PROCEDURE", "ON").noneMatch(tokens.get(i + 1)::is));
  }

  /** Whether it may put existing values somewhere. */
  boolean copies() {
    return has("USING")
        || writes().stream().anyMatch(write -> !write.assignments().isEmpty())
        || ((has("SELECT") || has("RETURNING") || has("AS", "TABLE"))
            && (has("INTO") || has("CREATE")));
  }

  /** Whether SQLite's REPLACE may delete the rows that it conflicts with. */
  boolean replaces() {
    return has("SELECT") && (has("REPLACE", "INTO") || has("OR", "REPLACE", "INTO"));
  }

  /** Whether a query or an assignment in it takes a column of this name, perhaps through a star. */
  boolean reads(String column) {
    boolean taking = false;
    for (int i = 0; i < tokens.size(); i++) {
      SqlToken token = tokens.get(i);
      boolean star =
          token.is("*")
              && Stream.of("SELECT", "RETURNING", ".", ",").anyMatch(tokens.get(i - 1)::is);
      if (taking
          && (star
              || (token.kind() != SqlToken.Kind.STRING
                  && SqlToken.sameName(token.value(), column)))) {
        return true;
      }
      taking =
          !token.is(";")
              && !token.is("INSERT")
              && (taking || Stream.of("SELECT", "RETURNING", "=").anyMatch(token::is));
    }
    return has("AS", "TABLE");
  }

  /** Its DELETE, TRUNCATE, UPDATE and MERGE statements, and its changes of type. */
  List<RowWrite> writes() {
    return IntStream.range(0, tokens.size())
        .mapToObj(i -> RowWrite.at(tokens, i))
        .flatMap(Optional::stream)
        .toList();
  }
}
