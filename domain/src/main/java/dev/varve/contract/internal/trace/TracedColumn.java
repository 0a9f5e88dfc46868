package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlNormalizer;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * A column of a scratch database's table, with the facts that lint rules ask about.
 *
 * @param snakeName its name in lower case, with an underscore at each hump of camelCase
 */
public record TracedColumn(TracedTable table, SqlColumn facts, String snakeName, TypeKind kind) {

  static TracedColumn of(TracedTable table, SqlColumn facts) {
    return new TracedColumn(table, facts, snake(facts.name()), TypeKind.of(facts.declaredType()));
  }

  /**
   * Such as {@code user_id} for {@code userId}. A name that has underscores is only put in lower
   * case.
   */
  public static String snake(String name) {
    StringBuilder snake = new StringBuilder();
    boolean camel = name.indexOf('_') < 0;
    for (int i = 0; i < name.length(); i++) {
      boolean hump =
          camel
              && i > 0
              && Character.isUpperCase(name.charAt(i))
              && Character.isLowerCase(name.charAt(i - 1));
      snake.append(hump ? "_" : "").append(name.charAt(i));
    }
    return SqlToken.fold(snake.toString());
  }

  public String name() {
    return facts.name();
  }

  /** Its name in lower case. */
  public String key() {
    return SqlToken.fold(name());
  }

  /** Whether this word is its name, or the last word of it. */
  public boolean endsWith(String word) {
    return snakeName.equals(word) || snakeName.endsWith("_" + word);
  }

  /** Its declared type, or "untyped", for messages. */
  public String type() {
    return facts.declaredType().isEmpty() ? "untyped" : facts.declaredType();
  }

  /** Its part of SQLite's {@code CREATE TABLE}. */
  public SqlTokens definition() {
    SqlTokens all = SqlTokens.of(table.facts().definition(), Dialect.SQLITE);
    return all.group(all.find("(")).split().get(table.facts().columns().indexOf(facts));
  }

  /** Its default, without enclosing parentheses; no tokens if it has none. */
  public SqlTokens defaultValue() {
    return SqlTokens.of(Objects.requireNonNullElse(facts.defaultSql(), ""), table.dialect()).bare();
  }

  /** Whether a new row gets a value here without being given one. */
  public boolean fillsItself() {
    SqlTokens value = defaultValue();
    return (value.size() > 0 && !value.startsWith("NULL"))
        || facts.generatedSql() != null
        || facts.autoIncrement();
  }

  /**
   * The conditions that SQLite's CHECK constraints put on each non-null value, normalised and with
   * {@code ?} for this column: {@code ? IN (0, 1)}.
   */
  public List<String> checkConditions() {
    List<String> demands = new ArrayList<>();
    for (String check : table.facts().checks()) {
      if (SqlToken.fold(check).contains(key())) {
        String normal = SqlNormalizer.of(check, table.facts());
        collect(SqlTokens.of(normal, Dialect.SQLITE), normal, demands);
      }
    }
    return demands;
  }

  private void collect(SqlTokens condition, String sql, List<String> demands) {
    List<SqlTokens> choices =
        condition.bare().split("OR").stream()
            .map(SqlTokens::bare)
            .filter(choice -> !spelled(choice, sql).equals("? IS NULL"))
            .toList();
    if (choices.size() != 1) {
      demands.add(
          choices.stream().map(c -> spelled(c, sql)).sorted().collect(Collectors.joining(" OR ")));
      return;
    }
    SqlTokens only = choices.get(0);
    demands.add(spelled(only, sql));
    if (only.find("AND") >= 0 || only.find("OR") >= 0) {
      only.split("AND").forEach(part -> collect(part, sql, demands));
    }
  }

  private String spelled(SqlTokens tokens, String sql) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < tokens.size(); i++) {
      SqlToken token = tokens.get(i);
      boolean self =
          token.kind() != SqlToken.Kind.STRING && SqlToken.sameName(token.value(), name());
      text.append(sql, i == 0 ? token.offset() : tokens.get(i - 1).end(), token.offset());
      text.append(self && !tokens.hasAt(i + 1, "(") ? "?" : token.text());
    }
    return text.toString();
  }

  /** Where it was declared, and declared again, the latest last. */
  public List<SourceLocation> places() {
    return table.places(TablePart.column(name()));
  }

  @Override
  public String toString() {
    return table.name() + "." + name();
  }
}
