package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.migrations.internal.TableInspector;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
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
final class TracedSchema {
  /** PostgreSQL cuts a longer name short. */
  private static final int NAME_LENGTH = 63;

  private final SqlDatabase database;
  private final Set<TracedTable> tables = new LinkedHashSet<>();

  private final Set<TracedTable> present = new LinkedHashSet<>();

  /** Tables by their own folded names, and by those of their indexes and triggers. */
  private final Map<String, Set<TracedTable>> byWord = new HashMap<>();

  /** Tables by the folded names of the tables that their foreign keys refer to. */
  private final Map<String, Set<TracedTable>> byParent = new HashMap<>();

  /** A table before and after a statement. One that it made has no {@code was}. */
  record TableDifference(TracedTable table, @Nullable SqlTable was, boolean dropped) {}

  TracedSchema(SqlDatabase database) {
    this.database = database;
  }

  Collection<TracedTable> tables() {
    return tables;
  }

  /**
   * The tables that are in the database now. {@link IdleTableEvictor} removes from this set the
   * tables that it evicts, and adds those that it restores.
   */
  Set<TracedTable> present() {
    return present;
  }

  /** The tables that these folded names belong to, as their own or their indexes' or triggers'. */
  Set<TracedTable> owners(Collection<String> names) {
    Set<TracedTable> owners = new LinkedHashSet<>();
    names.forEach(name -> owners.addAll(byWord.getOrDefault(name, Set.of())));
    return owners;
  }

  /** The tables that any of these folded words names. */
  List<TracedTable> named(Collection<String> words) {
    return words.stream()
        .sorted()
        .flatMap(
            word ->
                byWord.getOrDefault(word, Set.of()).stream()
                    .filter(table -> table.key().equals(word)))
        .toList();
  }

  /** The table whose name, perhaps with its schema before it, starts at this token. */
  Optional<TracedTable> at(SqlTokens tokens, int start) {
    int last = tokens.lastOfName(start);
    String name = SqlToken.fold(tokens.get(last).value());
    String full = last == start ? name : tokens.get(last - 2).value() + "." + name;
    List<TracedTable> found = named(List.of(name));
    return found.stream()
        .filter(t -> SqlToken.sameName(t.name(), full))
        .findFirst()
        .or(() -> found.stream().findFirst());
  }

  Set<TracedTable> childrenOf(String parent) {
    return byParent.getOrDefault(SqlToken.fold(parent), Set.of());
  }

  /** Inspects the tables that a statement, which has just run, may have changed. */
  List<TableDifference> follow(SqlStatement statement) {
    if (mayChangeAnyTable(statement)) {
      return compare(List.copyOf(tables), TableInspector.tables(database));
    }
    SqlToken verb = statement.first();
    if (!verb.is("CREATE") && !verb.is("ALTER") && !verb.is("DROP")) {
      return List.of();
    }
    Set<String> names = subjects(statement);

    boolean renames = verb.is("ALTER") && names.contains("rename");
    for (TracedTable table : owners(names)) {
      names.add(table.key());
      // A rename rewrites the foreign keys that refer to the table.
      if (renames) {
        childrenOf(table.name()).forEach(child -> names.add(child.key()));
      }
    }
    return compare(
        named(names).stream().filter(present::contains).toList(),
        TableInspector.tables(database, names));
  }

  private boolean mayChangeAnyTable(SqlStatement statement) {
    SqlTokens head = statement.head();
    if (head.startsWith("ROLLBACK") || database.dialect() == Dialect.SQLITE) {
      return head.startsWith("ROLLBACK");
    }
    return Stream.of("DO", "CALL", "SELECT").anyMatch(head::startsWith)
        || (head.startsWith("DROP") && statement.tokens().find("CASCADE") >= 0)
        || Stream.of("TYPE", "DOMAIN", "SCHEMA")
            .anyMatch(object -> head.startsWith("ALTER", object));
  }

  /** The names before a statement's body, among which is that of what it defines. */
  private static Set<String> subjects(SqlStatement statement) {
    Set<String> names = new LinkedHashSet<>();
    for (SqlToken token : statement.opening().list()) {
      if (token.is("(") || token.is("SELECT") || token.is(";")) {
        break;
      } else if (token.isName()) {
        String name = SqlToken.fold(token.value());
        names.add(name);
        names.add(name.substring(0, Math.min(name.length(), NAME_LENGTH)));
      }
    }
    return names;
  }

  private List<TableDifference> compare(List<TracedTable> known, List<SqlTable> found) {
    Map<String, SqlTable> created = new LinkedHashMap<>();
    found.forEach(table -> created.put(table.name(), table));
    List<TableDifference> differences = new ArrayList<>();
    List<TracedTable> gone = new ArrayList<>();
    for (TracedTable table : known) {
      SqlTable now = created.remove(table.name());
      if (now == null) {
        gone.add(table);
      } else if (!now.equals(table.facts())) {
        differences.add(change(table, now));
      }
    }
    for (TracedTable table : gone) {
      Optional<SqlTable> renamed =
          created.values().stream()
              .filter(other -> other.columns().equals(table.facts().columns()))
              .findFirst();
      if (renamed.isPresent()) {
        created.remove(renamed.get().name());
        differences.add(change(table, renamed.get()));
      } else {
        remove(table);
        differences.add(new TableDifference(table, table.facts(), true));
      }
    }
    for (SqlTable facts : created.values()) {
      TracedTable table = new TracedTable(facts, database.dialect());
      add(table);
      differences.add(new TableDifference(table, null, false));
    }
    return differences;
  }

  private TableDifference change(TracedTable table, SqlTable now) {
    SqlTable was = table.facts();
    remove(table);
    table.setFacts(now);
    add(table);
    return new TableDifference(table, was, false);
  }

  private void add(TracedTable table) {
    tables.add(table);
    present.add(table);
    lookups(table).forEach(set -> set.add(table));
  }

  private void remove(TracedTable table) {
    tables.remove(table);
    present.remove(table);
    lookups(table).forEach(set -> set.remove(table));
  }

  private List<Set<TracedTable>> lookups(TracedTable table) {
    List<Set<TracedTable>> sets = new ArrayList<>();
    sets.add(slot(byWord, table.key()));
    table.facts().indexes().forEach(index -> sets.add(slot(byWord, index.name())));
    table.facts().triggers().forEach(trigger -> sets.add(slot(byWord, trigger.name())));
    table.facts().foreignKeys().forEach(key -> sets.add(slot(byParent, key.parent())));
    return sets;
  }

  private static Set<TracedTable> slot(Map<String, Set<TracedTable>> lookup, String name) {
    return lookup.computeIfAbsent(SqlToken.fold(name), unseen -> new LinkedHashSet<>());
  }
}
