package dev.varve.exports.internal;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Prepares the SQL that a schema records for use inside a {@code CREATE} statement. Anyone who may
 * declare a table can write that SQL, so it is kept from reaching past its own clause. SQLite
 * judges the rest.
 */
final class RecordedSql {
  private RecordedSql() {}

  /**
   * The expression with its columns in quotes, which an import leaves off even for a keyword such
   * as {@code order}. Null if the text is not one term.
   */
  static @Nullable String expression(String recorded, TableLayout table) {
    if (!isOneTerm(recorded)) {
      return null;
    }
    SqlTokens tokens = SqlTokens.of(recorded, Dialect.SQLITE);
    StringBuilder sql = new StringBuilder(recorded);
    for (int i = tokens.size() - 1; i >= 0; i--) {
      SqlToken token = tokens.get(i);
      if (token.kind() == SqlToken.Kind.WORD
          && table.columns.containsKey(token.text())
          && !tokens.hasAt(i + 1, "(")
          && !tokens.hasAt(i - 1, "AS")
          && !tokens.hasAt(i - 1, "COLLATE")) {
        sql.replace(token.offset(), token.end(), table.quoted(List.of(token.text())).get(0));
      }
    }
    return sql.toString();
  }

  /**
   * The foreign key with its names in quotes. With a tenant column, a row refers to a parent of its
   * own tenant. Null if the text is anything else.
   */
  static @Nullable String foreignKey(String recorded, TableLayout table) {
    SqlTokens tokens = SqlTokens.of(recorded, Dialect.SQLITE);
    int references = tokens.after(2);
    int parentColumns = references + 2;
    SqlTokens actions =
        tokens.from(tokens.hasAt(parentColumns, "(") ? tokens.after(parentColumns) : parentColumns);
    if (!isOneTerm(recorded)
        || !tokens.startsWith("FOREIGN", "KEY", "(")
        || !tokens.hasAt(references, "REFERENCES")
        || actions.list().stream().anyMatch(token -> token.kind() != SqlToken.Kind.WORD)) {
      return null;
    }
    List<String> theirs = names(tokens.group(parentColumns));
    return "FOREIGN KEY %s REFERENCES %s %s %s"
        .formatted(
            table.afterTenant(table.quoted(names(tokens.group(2)))),
            SqlDatabase.quote(tokens.get(references + 1).value()),
            theirs.isEmpty()
                ? ""
                : table.afterTenant(theirs.stream().map(SqlDatabase::quote).toList()),
            actions.textIn(recorded))
        .strip();
  }

  private static List<String> names(SqlTokens list) {
    return list.list().stream().filter(SqlToken::isName).map(SqlToken::value).toList();
  }

  /** Whether the text, put in parentheses, stays inside them and has no comma of its own. */
  private static boolean isOneTerm(String sql) {
    String enclosed = "(" + sql + ")";
    SqlTokens tokens = SqlTokens.of(enclosed, Dialect.SQLITE);
    SqlToken last = tokens.get(tokens.size() - 1);
    return last.is(")")
        && last.end() == enclosed.length()
        // One more parenthesis must be left over, or the text has opened more than it closed.
        && SqlTokens.of(enclosed + ")", Dialect.SQLITE).after(0) == tokens.size()
        && tokens.group(0).split().size() == 1
        && tokens.list().stream().noneMatch(token -> token.is(";"))
        && sql.indexOf('\0') < 0;
  }
}
