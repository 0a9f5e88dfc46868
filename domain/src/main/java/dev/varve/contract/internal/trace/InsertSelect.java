package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A statement that fills a table from a query: INSERT ... SELECT, or CREATE TABLE AS.
 *
 * @param targets the columns that it fills, in lower case
 * @param values the expression for each; none if the query's text does not show which is which
 * @param with what precedes the name of the table that it fills
 * @param query all that follows the list of columns
 * @param filter what follows the first WHERE that chooses its rows; no tokens if it takes them all
 * @param sources the tables that the query names
 */
public record InsertSelect(
    SourceLocation location,
    List<String> targets,
    List<SqlTokens> values,
    SqlTokens with,
    SqlTokens query,
    SqlTokens filter,
    List<TableEdit> sources) {

  private static final Set<String> NEVER = Set.of("0", "false", "1 = 0", "0 = 1", "1 = 2");
  private static final Set<String> TRANSLATIONS =
      Set.of(
          "case",
          "iif",
          "in",
          "unixepoch",
          "strftime",
          "extract",
          "to_json",
          "to_jsonb",
          "json_object",
          "json_array",
          "json_build_object",
          "jsonb_build_object",
          "json_build_array",
          "jsonb_build_array",
          "to_timestamp");

  /** Reads what follows the table's name in an INSERT, or in a CREATE TABLE AS. */
  static InsertSelect of(
      SourceLocation location,
      TracedTable target,
      SqlTokens with,
      SqlTokens rest,
      List<TableEdit> sources) {
    boolean listed = rest.startsWith("(") && !rest.hasAt(1, "SELECT");
    Stream<String> names =
        listed
            ? rest.group(0).split().stream().map(name -> name.get(0).value())
            : target.facts().columns().stream()
                .filter(c -> c.generatedSql() == null)
                .map(SqlColumn::name);
    List<String> targets = names.map(SqlToken::fold).toList();
    SqlTokens query = listed ? rest.from(rest.after(0)) : rest;
    SqlTokens select = query.from(query.find("SELECT") + 1);
    int first = select.startsWith("DISTINCT") || select.startsWith("ALL") ? 1 : 0;
    List<SqlTokens> values =
        select.slice(first, select.find("FROM")).split().stream()
            .map(InsertSelect::unaliased)
            .toList();
    boolean aligned =
        query.find("SELECT") >= 0
            && query.find("UNION") < 0
            && values.size() == targets.size()
            && values.stream()
                .noneMatch(value -> value.size() == 0 || value.hasAt(value.size() - 1, "*"));
    return new InsertSelect(
        location,
        targets,
        aligned ? values : List.of(),
        with,
        query,
        filter(with, select),
        sources);
  }

  private static SqlTokens filter(SqlTokens with, SqlTokens select) {
    Stream<SqlToken> choosing =
        Stream.concat(
            with.list().stream(), select.from(Math.max(0, select.find("FROM"))).list().stream());
    return new SqlTokens(choosing.dropWhile(token -> !token.is("WHERE")).toList());
  }

  private static SqlTokens unaliased(SqlTokens value) {
    return (value.hasAt(value.size() - 2, "AS") ? value.slice(0, value.size() - 2) : value).bare();
  }

  /** Whether a statement ends in one of the idioms for cloning a table's columns alone. */
  static boolean takesNoRows(SqlTokens statement) {
    return statement.find("WITH", "NO", "DATA") >= 0
        || Stream.of("WHERE", "LIMIT")
            .map(clause -> IndexText.plain(statement.from(statement.find(clause) + 1)))
            .anyMatch(NEVER::contains);
  }

  /** Whether an expression translates values into another form, and does not just cast them. */
  public static boolean translates(SqlTokens value) {
    return value.find("=") >= 0
        || value.list().stream().anyMatch(token -> token.is("*"))
        || value.bare().find("IS") >= 0
        || !Collections.disjoint(value.words(), TRANSLATIONS);
  }

  /** The expression that fills a column, if the text shows it. */
  public Optional<SqlTokens> value(String column) {
    int position = targets.indexOf(SqlToken.fold(column));
    return position < 0 || values.isEmpty() ? Optional.empty() : Optional.of(values.get(position));
  }

  /** Whether it gives a column anything but null. */
  public boolean fills(String column) {
    return targets.contains(SqlToken.fold(column))
        && value(column).filter(value -> value.size() == 1 && value.startsWith("NULL")).isEmpty();
  }

  /** Whether what it gives a column can differ from row to row. */
  public boolean carries(String column) {
    return fills(column)
        && !ignores(column)
        && (filter().size() > 0 || value(column).filter(this::isConstant).isEmpty());
  }

  /** Whether it reads just one table, which has the column, and never looks at that column. */
  private boolean ignores(String column) {
    return sources.size() == 1
        && sources.get(0).table().column(column).isPresent()
        && value(column).isPresent()
        && !with.words().contains(SqlToken.fold(column))
        && !query.words().contains(SqlToken.fold(column))
        && query.list().stream().noneMatch(token -> token.is("*"));
  }

  private boolean isConstant(SqlTokens value) {
    SqlToken only = value.get(0);
    if (value.size() != 1) {
      return false;
    } else if (only.kind() == SqlToken.Kind.QUOTED) {
      // SQLite takes a misspelt column in double quotes for a string.
      return !sources.isEmpty()
          && query.find("AS") < 0
          && sources.stream().allMatch(source -> source.table().column(only.value()).isEmpty());
    }
    return only.kind() != SqlToken.Kind.WORD
        || Stream.of("TRUE", "FALSE", "CURRENT_TIMESTAMP").anyMatch(only::is);
  }
}
