package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.migrations.internal.TableInspector;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlPart;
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
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tables of a scratch database, kept up to date one statement at a time. */
public final class TracedSchema {
  private final SqlDatabase database;

  private final Set<TracedTable> tables = new LinkedHashSet<>();

  private final Set<TracedTable> present = new LinkedHashSet<>();

  /** Tables by their own folded names, and by those of their indexes, triggers and partitions. */
  private final Map<String, Set<TracedTable>> byWord = new HashMap<>();

  /** Tables by the folded names of the tables that their foreign keys refer to. */
  private final Map<String, Set<TracedTable>> byParent = new HashMap<>();

  /** A table before and after a statement. One that it made has no {@code was}. */
  record TableDifference(TracedTable table, @Nullable SqlTable was, boolean dropped) {}

  TracedSchema(SqlDatabase database) {
    this.database = database;
  }

  public Collection<TracedTable> tables() {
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
  public List<TracedTable> named(Collection<String> words) {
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

  /** The table that a foreign key refers to, if there is one. */
  public Optional<TracedTable> parentOf(SqlForeignKey key) {
    String name = SqlToken.fold(key.parent());
    return owners(List.of(name, name.substring(name.indexOf('.') + 1))).stream()
        .filter(table -> SqlToken.sameName(table.name(), key.parent()))
        .findFirst();
  }

  public Set<TracedTable> childrenOf(String parent) {
    return byParent.getOrDefault(SqlToken.fold(parent), Set.of());
  }

  /** Inspects every table, and reports what has changed. */
  List<TableDifference> inspectAll() {
    return compare(List.copyOf(tables), TableInspector.tables(database));
  }

  /** Inspects the tables of these lower-case names, and reports what has changed. */
  List<TableDifference> inspect(Set<String> names) {
    return compare(
        named(names).stream().filter(present::contains).toList(),
        TableInspector.tables(database, names));
  }

  /**
   * Inspects the tables of these lower-case names with one query, and reports on each name in turn.
   */
  void inspectEach(Map<String, Consumer<List<TableDifference>>> byName) {
    Map<String, List<SqlTable>> found =
        TableInspector.tables(database, byName.keySet()).stream()
            .collect(Collectors.groupingBy(table -> TracedTable.keyOf(table, database.dialect())));
    byName.forEach(
        (name, inspected) ->
            inspected.accept(compare(named(List.of(name)), found.getOrDefault(name, List.of()))));
  }

  private List<TableDifference> compare(List<TracedTable> known, List<SqlTable> found) {
    Map<Object, SqlTable> created = new LinkedHashMap<>();
    found.forEach(table -> created.put(identity(table), table));
    List<TableDifference> differences = new ArrayList<>();
    List<TracedTable> gone = new ArrayList<>();
    for (TracedTable table : known) {
      SqlTable now = created.remove(identity(table.facts()));
      if (now == null) {
        gone.add(table);
      } else if (!now.equals(table.facts())) {
        differences.add(change(table, now));
      }
    }
    for (TracedTable table : gone) {
      Optional<SqlTable> renamed =
          created.values().stream()
              .filter(
                  other ->
                      database.dialect() == Dialect.SQLITE
                          && other.columns().equals(table.facts().columns()))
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

  /** SQLite knows a table by its name alone, so a rename is recognised by the columns. */
  private Object identity(SqlTable table) {
    return database.dialect() == Dialect.SQLITE ? table.name() : table.identity().id();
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
    table
        .facts()
        .identity()
        .parts(SqlPart.Kind.PARTITION)
        .forEach(part -> sets.add(slot(byWord, part.name())));
    table.facts().foreignKeys().forEach(key -> sets.add(slot(byParent, key.parent())));
    return sets;
  }

  private static Set<TracedTable> slot(Map<String, Set<TracedTable>> lookup, String name) {
    return lookup.computeIfAbsent(SqlToken.fold(name), unseen -> new LinkedHashSet<>());
  }
}
