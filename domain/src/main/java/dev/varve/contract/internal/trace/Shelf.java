package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Script;
import dev.varve.migrations.internal.Statement;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlIndex;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Drops idle tables from a large scratch SQLite database, and recreates each before a statement
 * needs it. SQLite reads its whole schema for every CREATE and ALTER, so without this the time for
 * a folder would grow with the square of its length.
 *
 * <p>Only a table whose absence no statement can notice is taken out: it is empty, no view or
 * trigger uses it, and no table that stays refers to it.
 */
final class Shelf {
  /** Up to this many tables, SQLite is quick enough. */
  private static final int ROOM = 32;

  /** A file with one of these words may look at every table, or roll back the recreation of one. */
  private static final Pattern SEES_ALL =
      Pattern.compile("(?i)sqlite_(?:master|schema)|table_list|rollback");

  private final SqlDatabase database;
  private final Schema schema;
  private final Set<Table> pinned = new HashSet<>();
  private final Set<String> pinnedNames = new HashSet<>();
  private int room = ROOM;

  Shelf(SqlDatabase database, Schema schema) {
    this.database = database;
    this.schema = schema;
  }

  /** Call this between files, with foreign keys off. */
  void prepareFor(Script file) {
    if (file.statements().stream().anyMatch(Shelf::seesAll)) {
      List.copyOf(schema.tables()).forEach(this::restore);
    } else if (schema.present().size() > room) {
      takeOutWhatIsIdle();
      room = ROOM + 2 * schema.present().size();
    }
  }

  private static boolean seesAll(Statement statement) {
    return SEES_ALL.matcher(statement.sql()).find();
  }

  private void takeOutWhatIsIdle() {
    Set<Table> idle = new LinkedHashSet<>(schema.present());
    for (Table table : List.copyOf(idle)) {
      if (idle.contains(table) && !isIdle(table)) {
        idle.removeAll(withAncestors(table, idle::contains));
      }
    }
    for (Table table : idle) {
      database.execute("DROP TABLE " + table.facts().reference());
      schema.present().remove(table);
    }
  }

  private boolean isIdle(Table table) {
    return !table.facts().virtual()
        && !pinned.contains(table)
        && !pinnedNames.contains(table.key())
        && database.query("SELECT 1 FROM " + table.facts().reference() + " LIMIT 1").isEmpty();
  }

  /** Puts back the tables that a statement names, or whose foreign keys it rewrites. */
  void prepareFor(Statement statement) {
    Tokens head = statement.head().slice(0, 3);
    boolean lasting =
        head.startsWith("CREATE")
            && Stream.of("VIEW", "TRIGGER", "VIRTUAL").anyMatch(word -> head.find(word) > 0);
    if (!lasting && schema.present().size() == schema.tables().size()) {
      return;
    }
    Tokens tokens = statement.tokens();
    List<String> names =
        tokens.list().stream()
            .filter(Token::isName)
            .map(token -> Token.fold(token.value()))
            .toList();
    Set<Table> used = schema.owners(names);
    used.forEach(this::restore);
    if (lasting) {
      pinned.addAll(used);
      pinnedNames.addAll(names);
    } else if (tokens.startsWith("ALTER") && tokens.find("RENAME") > 0) {
      schema
          .at(tokens, Targets.nameIn(tokens))
          .ifPresent(table -> schema.childrenOf(table.name()).forEach(this::restore));
    }
  }

  private void restore(Table wanted) {
    for (Table table : withAncestors(wanted, other -> !schema.present().contains(other))) {
      database.execute(table.facts().definition());
      table.facts().indexes().stream()
          .map(SqlIndex::definition)
          .filter(sql -> !sql.isEmpty())
          .forEach(database::execute);
      schema.present().add(table);
    }
  }

  /** A table, and all that its foreign keys lead to, as far as they meet a condition. */
  private Set<Table> withAncestors(Table first, Predicate<Table> condition) {
    Set<Table> found = new LinkedHashSet<>();
    Deque<Table> next = new ArrayDeque<>(List.of(first));
    while (!next.isEmpty()) {
      Table table = next.remove();
      if (condition.test(table) && found.add(table)) {
        next.addAll(
            schema.named(
                table.facts().foreignKeys().stream()
                    .map(key -> Token.fold(key.parent()))
                    .toList()));
      }
    }
    return found;
  }
}
