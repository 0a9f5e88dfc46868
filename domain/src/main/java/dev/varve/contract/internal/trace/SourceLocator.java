package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Finds where statements, columns and keys are in one migration file, and which comments apply to
 * them. A comment belongs to what contains it, else to what ends on its line, else to what comes
 * next.
 */
public final class SourceLocator {
  private final MigrationFile file;
  private final SqlScript script;
  private final List<SqlToken> header;
  private final Map<Integer, Integer> positions = new HashMap<>();

  public SourceLocator(MigrationFile file, Dialect dialect) {
    this.file = file;
    script = file.up(dialect);
    List<SqlStatement> statements = script.statements();
    for (int i = 0; i < statements.size(); i++) {
      positions.put(statements.get(i).first().offset(), i);
    }
    header = between(0, startOf(0));
  }

  public MigrationFile file() {
    return file;
  }

  public SqlScript script() {
    return script;
  }

  /** The comments before the first statement. */
  public List<SqlToken> header() {
    return header;
  }

  /** A whole statement. */
  public SourceLocation of(SqlStatement statement) {
    int start = statement.first().offset();
    int position = positions.getOrDefault(start, 0);
    int previous = position == 0 ? -1 : script.statements().get(position - 1).end();
    List<SqlToken> own = at(previous, start, statement.end(), startOf(position + 1));
    return new SourceLocation(
        file.name(), statement.line(), start, statement.end() - start, own, List.of(), header);
  }

  /** Where a statement declares a column, or failing that, names it. */
  SourceLocation column(SqlStatement statement, SqlTokens tokens, String name) {
    Predicate<SqlToken> names = token -> token.isName() && SqlToken.sameName(token.value(), name);
    if (statement.first().is("CREATE")) {
      return part(statement, tokens, part -> Optional.of(part.get(0)).filter(names));
    }
    SourceLocation whole = of(statement);
    return tokens.from(3).list().stream()
        .filter(names)
        .findFirst()
        .map(whole::marking)
        .orElse(whole);
  }

  /** Where a statement declares a key on these columns, by the word UNIQUE or PRIMARY. */
  SourceLocation key(SqlStatement statement, SqlTokens tokens, String word, List<String> columns) {
    return part(
        statement,
        tokens,
        part -> {
          int at = part.find(word);
          int list = part.from(Math.max(at, 0)).find("(");
          boolean constraint = part.startsWith(word) || part.startsWith("CONSTRAINT");
          List<SqlTokens> terms =
              constraint && list >= 0 && at >= 0 ? part.group(at + list).split() : List.of(part);
          List<String> named =
              terms.stream().map(term -> SqlToken.fold(term.get(0).value())).toList();
          return at >= 0 && named.equals(columns) ? Optional.of(part.get(at)) : Optional.empty();
        });
  }

  /** Where a statement declares a foreign key on these columns. */
  SourceLocation foreignKey(SqlStatement statement, List<String> columns) {
    List<String> wanted = columns.stream().map(SqlToken::fold).toList();
    return part(
        statement,
        statement.opening(),
        part -> {
          int at = part.find("REFERENCES");
          SqlTokens named =
              part.find("FOREIGN") < 0
                  ? part.slice(0, 1)
                  : part.slice(0, Math.max(at, 0)).group(part.find("("));
          return at >= 0 && named.words().equals(Set.copyOf(wanted))
              ? Optional.of(part.get(0))
              : Optional.empty();
        });
  }

  /** The first part of a CREATE TABLE in which something is found; else the statement. */
  private SourceLocation part(
      SqlStatement statement, SqlTokens tokens, Function<SqlTokens, Optional<SqlToken>> find) {
    SourceLocation whole = of(statement);
    int opening = tokens.find("(");
    if (opening < 0 || tokens.slice(0, 3).find("TABLE") < 0 || !statement.first().is("CREATE")) {
      return whole;
    }
    List<SqlTokens> parts = tokens.group(opening).split();
    int inside = tokens.get(opening).end();
    int closing = tokens.get(tokens.after(opening) - 1).offset();
    for (int i = 0; i < parts.size(); i++) {
      Optional<SqlToken> found = find.apply(parts.get(i));
      if (found.isPresent()) {
        int previous = i == 0 ? inside : end(parts.get(i - 1));
        int next = i + 1 < parts.size() ? parts.get(i + 1).get(0).offset() : closing;
        List<SqlToken> own = at(previous, parts.get(i).get(0).offset(), end(parts.get(i)), next);
        List<SqlToken> outer =
            whole.own().stream()
                .filter(
                    c ->
                        c.offset() < inside || c.offset() > closing || c.line() == statement.line())
                .toList();
        return new SourceLocation(file.name(), 0, 0, 0, own, outer, header).marking(found.get());
      }
    }
    return whole;
  }

  private static int end(SqlTokens part) {
    return part.get(part.size() - 1).end();
  }

  private List<SqlToken> at(int previousEnd, int start, int end, int nextStart) {
    List<SqlToken> own = new ArrayList<>();
    for (SqlToken comment : between(previousEnd, nextStart)) {
      int offset = comment.offset();
      if (offset < start
          ? previousEnd < 0 || !sameLine(previousEnd, offset)
          : offset < end || sameLine(end, offset)) {
        own.add(comment);
      }
    }
    return own;
  }

  private boolean sameLine(int from, int until) {
    return file.text().lastIndexOf('\n', until) < from;
  }

  private int startOf(int position) {
    List<SqlStatement> statements = script.statements();
    return position < statements.size()
        ? statements.get(position).first().offset()
        : file.text().length();
  }

  private List<SqlToken> between(int from, int until) {
    int first = firstFrom(from);
    return script.comments().subList(first, Math.max(first, firstFrom(until)));
  }

  private int firstFrom(int offset) {
    SqlToken probe = new SqlToken(SqlToken.Kind.COMMENT, "", offset, 0);
    int found =
        Collections.binarySearch(
            script.comments(), probe, Comparator.comparingInt(SqlToken::offset));
    return found < 0 ? -found - 1 : found;
  }
}
