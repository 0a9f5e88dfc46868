package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Inspection;
import dev.varve.migrations.internal.Statement;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of a scratch database, kept up to date one statement at a time. */
final class Schema {
  /** PostgreSQL cuts a longer name short. */
  private static final int NAME_LENGTH = 63;

  private final SqlDatabase database;
  private final Set<Table> tables = new LinkedHashSet<>();

  private final Set<Table> present = new LinkedHashSet<>();

  /** Tables by their own folded names, and by those of their indexes and triggers. */
  private final Map<String, Set<Table>> byWord = new HashMap<>();

  /** Tables by the folded names of the tables that their foreign keys refer to. */
  private final Map<String, Set<Table>> byParent = new HashMap<>();

  /** A table before and after a statement. One that it made has no {@code was}. */
  record Difference(Table table, @Nullable SqlTable was, boolean dropped) {}

  Schema(SqlDatabase database) {
    this.database = database;
  }

  Collection<Table> tables() {
    return tables;
  }

  /**
   * The tables that are in the database now. {@link Shelf} removes from this set the tables that it
   * evicts, and adds those that it restores.
   */
  Set<Table> present() {
    return present;
  }

  /** The tables that these folded names belong to, as their own or their indexes' or triggers'. */
  Set<Table> owners(Collection<String> names) {
    Set<Table> owners = new LinkedHashSet<>();
    names.forEach(name -> owners.addAll(byWord.getOrDefault(name, Set.of())));
    return owners;
  }

  /** The tables that any of these folded words names. */
  List<Table> named(Collection<String> words) {
    return words.stream()
        .sorted()
        .flatMap(
            word ->
                byWord.getOrDefault(word, Set.of()).stream()
                    .filter(table -> table.key().equals(word)))
        .toList();
  }

  /** The table whose name, perhaps with its schema before it, starts at this token. */
  Optional<Table> at(Tokens tokens, int start) {
    int last = tokens.lastOfName(start);
    String name = Token.fold(tokens.get(last).value());
    String full = last == start ? name : tokens.get(last - 2).value() + "." + name;
    List<Table> found = named(List.of(name));
    return found.stream()
        .filter(t -> Token.sameName(t.name(), full))
        .findFirst()
        .or(() -> found.stream().findFirst());
  }

  Set<Table> childrenOf(String parent) {
    return byParent.getOrDefault(Token.fold(parent), Set.of());
  }

  /** Inspects the tables that a statement, which has just run, may have changed. */
  List<Difference> follow(Statement statement) {
    if (mayChangeAnyTable(statement)) {
      return compare(List.copyOf(tables), Inspection.tables(database));
    }
    Token verb = statement.first();
    if (!verb.is("CREATE") && !verb.is("ALTER") && !verb.is("DROP")) {
      return List.of();
    }
    Set<String> names = subjects(statement);

    boolean renames = verb.is("ALTER") && names.contains("rename");
    for (Table table : owners(names)) {
      names.add(table.key());
      // A rename rewrites the foreign keys that refer to the table.
      if (renames) {
        childrenOf(table.name()).forEach(child -> names.add(child.key()));
      }
    }
    return compare(
        named(names).stream().filter(present::contains).toList(),
        Inspection.tables(database, names));
  }

  private boolean mayChangeAnyTable(Statement statement) {
    Tokens head = statement.head();
    if (head.startsWith("ROLLBACK") || database.dialect() == Dialect.SQLITE) {
      return head.startsWith("ROLLBACK");
    }
    return Stream.of("DO", "CALL", "SELECT").anyMatch(head::startsWith)
        || (head.startsWith("DROP") && statement.tokens().find("CASCADE") >= 0)
        || Stream.of("TYPE", "DOMAIN", "SCHEMA")
            .anyMatch(object -> head.startsWith("ALTER", object));
  }

  /** The names before a statement's body, among which is that of what it defines. */
  private static Set<String> subjects(Statement statement) {
    Set<String> names = new LinkedHashSet<>();
    for (Token token : statement.opening().list()) {
      if (token.is("(") || token.is("SELECT") || token.is(";")) {
        break;
      } else if (token.isName()) {
        String name = Token.fold(token.value());
        names.add(name);
        names.add(name.substring(0, Math.min(name.length(), NAME_LENGTH)));
      }
    }
    return names;
  }

  private List<Difference> compare(List<Table> known, List<SqlTable> found) {
    Map<String, SqlTable> born = new LinkedHashMap<>();
    found.forEach(table -> born.put(table.name(), table));
    List<Difference> differences = new ArrayList<>();
    List<Table> gone = new ArrayList<>();
    for (Table table : known) {
      SqlTable now = born.remove(table.name());
      if (now == null) {
        gone.add(table);
      } else if (!now.equals(table.facts())) {
        differences.add(change(table, now));
      }
    }
    for (Table table : gone) {
      Optional<SqlTable> renamed =
          born.values().stream()
              .filter(other -> other.columns().equals(table.facts().columns()))
              .findFirst();
      if (renamed.isPresent()) {
        born.remove(renamed.get().name());
        differences.add(change(table, renamed.get()));
      } else {
        remove(table);
        differences.add(new Difference(table, table.facts(), true));
      }
    }
    for (SqlTable facts : born.values()) {
      Table table = new Table(facts, database.dialect());
      add(table);
      differences.add(new Difference(table, null, false));
    }
    return differences;
  }

  private Difference change(Table table, SqlTable now) {
    SqlTable was = table.facts();
    remove(table);
    table.become(now);
    add(table);
    return new Difference(table, was, false);
  }

  private void add(Table table) {
    tables.add(table);
    present.add(table);
    lookups(table).forEach(set -> set.add(table));
  }

  private void remove(Table table) {
    tables.remove(table);
    present.remove(table);
    lookups(table).forEach(set -> set.remove(table));
  }

  private List<Set<Table>> lookups(Table table) {
    List<Set<Table>> sets = new ArrayList<>();
    sets.add(slot(byWord, table.key()));
    table.facts().indexes().forEach(index -> sets.add(slot(byWord, index.name())));
    table.facts().triggers().forEach(trigger -> sets.add(slot(byWord, trigger.name())));
    table.facts().foreignKeys().forEach(key -> sets.add(slot(byParent, key.parent())));
    return sets;
  }

  private static Set<Table> slot(Map<String, Set<Table>> lookup, String name) {
    return lookup.computeIfAbsent(Token.fold(name), unseen -> new LinkedHashSet<>());
  }
}
