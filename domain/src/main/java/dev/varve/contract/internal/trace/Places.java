package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Migration;
import dev.varve.migrations.internal.Script;
import dev.varve.migrations.internal.Statement;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.internal.sql.Dialect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Finds where statements, columns and keys are in one migration file, and which comments apply to
 * them. A comment belongs to what contains it, else to what ends on its line, else to what comes
 * next.
 */
public final class Places {
  private final Migration file;
  private final Script script;
  private final List<Token> header;
  private final Map<Integer, Integer> positions = new HashMap<>();

  public Places(Migration file, Dialect dialect) {
    this.file = file;
    script = file.up(dialect);
    List<Statement> statements = script.statements();
    for (int i = 0; i < statements.size(); i++) {
      positions.put(statements.get(i).first().offset(), i);
    }
    header = between(0, startOf(0));
  }

  public Migration file() {
    return file;
  }

  public Script script() {
    return script;
  }

  /** The comments before the first statement. */
  public List<Token> header() {
    return header;
  }

  /** A whole statement. */
  public Place of(Statement statement) {
    int start = statement.first().offset();
    int position = positions.getOrDefault(start, 0);
    int previous = position == 0 ? -1 : script.statements().get(position - 1).end();
    List<Token> own = at(previous, start, statement.end(), startOf(position + 1));
    return new Place(
        file.name(), statement.line(), start, statement.end() - start, own, List.of(), header);
  }

  /** Where a statement declares a column, or failing that, names it. */
  Place column(Statement statement, Tokens tokens, String name) {
    Predicate<Token> names = token -> token.isName() && Token.sameName(token.value(), name);
    if (statement.first().is("CREATE")) {
      return part(statement, tokens, part -> Optional.of(part.get(0)).filter(names));
    }
    Place whole = of(statement);
    return tokens.from(3).list().stream()
        .filter(names)
        .findFirst()
        .map(whole::marking)
        .orElse(whole);
  }

  /** Where a statement declares a key on these columns, by the word UNIQUE or PRIMARY. */
  Place key(Statement statement, Tokens tokens, String word, List<String> columns) {
    return part(
        statement,
        tokens,
        part -> {
          int at = part.find(word);
          int list = part.from(Math.max(at, 0)).find("(");
          boolean constraint = part.startsWith(word) || part.startsWith("CONSTRAINT");
          List<Tokens> terms =
              constraint && list >= 0 && at >= 0 ? part.group(at + list).split() : List.of(part);
          List<String> named = terms.stream().map(term -> Token.fold(term.get(0).value())).toList();
          return at >= 0 && named.equals(columns) ? Optional.of(part.get(at)) : Optional.empty();
        });
  }

  /** The first part of a CREATE TABLE in which something is found; else the statement. */
  private Place part(Statement statement, Tokens tokens, Function<Tokens, Optional<Token>> find) {
    Place whole = of(statement);
    int opening = tokens.find("(");
    if (opening < 0 || tokens.slice(0, 3).find("TABLE") < 0 || !statement.first().is("CREATE")) {
      return whole;
    }
    List<Tokens> parts = tokens.group(opening).split();
    int inside = tokens.get(opening).end();
    int closing = tokens.get(tokens.after(opening) - 1).offset();
    for (int i = 0; i < parts.size(); i++) {
      Optional<Token> found = find.apply(parts.get(i));
      if (found.isPresent()) {
        int previous = i == 0 ? inside : end(parts.get(i - 1));
        int next = i + 1 < parts.size() ? parts.get(i + 1).get(0).offset() : closing;
        List<Token> own = at(previous, parts.get(i).get(0).offset(), end(parts.get(i)), next);
        List<Token> outer =
            whole.own().stream()
                .filter(
                    c ->
                        c.offset() < inside || c.offset() > closing || c.line() == statement.line())
                .toList();
        return new Place(file.name(), 0, 0, 0, own, outer, header).marking(found.get());
      }
    }
    return whole;
  }

  private static int end(Tokens part) {
    return part.get(part.size() - 1).end();
  }

  private List<Token> at(int previousEnd, int start, int end, int nextStart) {
    List<Token> own = new ArrayList<>();
    for (Token comment : between(previousEnd, nextStart)) {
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
    List<Statement> statements = script.statements();
    return position < statements.size()
        ? statements.get(position).first().offset()
        : file.text().length();
  }

  private List<Token> between(int from, int until) {
    int first = firstFrom(from);
    return script.comments().subList(first, Math.max(first, firstFrom(until)));
  }

  private int firstFrom(int offset) {
    Token probe = new Token(Token.Kind.COMMENT, "", offset, 0);
    int found =
        Collections.binarySearch(script.comments(), probe, Comparator.comparingInt(Token::offset));
    return found < 0 ? -found - 1 : found;
  }
}
