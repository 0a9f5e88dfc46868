package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A statement with all the code that it can run: its blocks, the SQL in their strings, and the
 * functions and triggers that it reaches.
 */
final class ReachedCode {
  private static final Pattern HOLDS_SQL =
      Pattern.compile(
          "(?i)\\b(?:delete|update|insert|merge|truncate|drop|alter|where|set|select|begin)\\b");
  private static final int DEEPEST_STRING = 4;

  /** The code that functions, triggers and views hold, by the lower-case name that reaches it. */
  interface Bodies {
    List<String> of(String name);
  }

  private final SqlStatement statement;
  private final SqlTokens tokens;
  private final Set<String> names = new HashSet<>();
  private final List<RowWrite> writes = new ArrayList<>();

  /** The names in its queries and assigned values, and a star if a query has one. */
  private final Set<String> taken = new HashSet<>();

  private final boolean copies;
  private final boolean dynamic;

  private ReachedCode(SqlStatement statement, SqlTokens tokens) {
    this.statement = statement;
    this.tokens = tokens;
    boolean taking = false;
    boolean executes = false;
    for (int i = 0; i < tokens.size(); i++) {
      SqlToken token = tokens.get(i);
      if (token.kind() == SqlToken.Kind.WORD) {
        RowWrite.at(tokens, i).ifPresent(writes::add);
        executes |=
            token.is("EXECUTE")
                && Stream.of("FUNCTION", "PROCEDURE", "ON").noneMatch(tokens.get(i + 1)::is);
      }
      if (token.isName()) {
        names.add(SqlToken.fold(token.value()));
      }
      boolean star =
          token.is("*")
              && Stream.of("SELECT", "RETURNING", ".", ",").anyMatch(tokens.get(i - 1)::is);
      if (taking
          && (star || token.kind() == SqlToken.Kind.WORD || token.kind() == SqlToken.Kind.QUOTED)) {
        taken.add(SqlToken.fold(token.value()));
      }
      taking =
          !token.is(";")
              && !token.is("INSERT")
              && (taking || token.is("SELECT") || token.is("RETURNING") || token.is("="));
    }
    if (has("AS", "TABLE")) {
      taken.add("*");
    }
    dynamic = executes;
    copies =
        writes.stream().anyMatch(write -> !write.assignments().isEmpty())
            || ((has("SELECT") || has("RETURNING") || has("AS", "TABLE"))
                && (has("INTO") || has("CREATE")));
  }

  static ReachedCode of(SqlStatement statement, Dialect dialect, Bodies bodies) {
    List<SqlToken> all = new ArrayList<>();
    boolean block = statement.first().is("DO");
    // A dump's values are many, and reach no existing row.
    boolean seeds =
        statement.first().is("INSERT") && !SqlToken.fold(statement.sql()).contains("select");
    inline(seeds ? statement.head() : statement.opening(), block ? DEEPEST_STRING : 0, all);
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

  SqlStatement statement() {
    return statement;
  }

  SqlTokens tokens() {
    return tokens;
  }

  /** The names that it uses, in lower case. A block may hold a table's name in a string. */
  Set<String> names() {
    return names;
  }

  /** Whether it uses the name of this table, in any schema. */
  boolean mentions(String table) {
    return names.contains(SqlToken.fold(table.substring(table.indexOf('.') + 1)));
  }

  /** Whether these keywords stand in a row anywhere in it. */
  boolean has(String... words) {
    return names.contains(SqlToken.fold(words[0]))
        && IntStream.range(0, tokens.size()).anyMatch(i -> tokens.hasAt(i, words));
  }

  /** Whether it builds statements as it runs, so that it may reach any table. */
  boolean isDynamic() {
    return dynamic;
  }

  /** Whether it may put existing values somewhere. */
  boolean copies() {
    return copies;
  }

  /** Whether SQLite's REPLACE may delete the rows that it conflicts with. */
  boolean replaces() {
    return has("SELECT") && has("REPLACE", "INTO");
  }

  /** Whether it copies values, and takes a column of this name to do so, perhaps through a star. */
  boolean reads(String column) {
    return copies && (taken.contains("*") || taken.contains(SqlToken.fold(column)));
  }

  /** Its DELETE, TRUNCATE, UPDATE and MERGE statements, and its changes of type. */
  List<RowWrite> writes() {
    return writes;
  }
}
