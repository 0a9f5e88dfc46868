package dev.varve.catalog.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.ClientColumns.Age;
import dev.varve.catalog.internal.FormerNames.NamedColumn;
import dev.varve.catalog.internal.SchemaLine.LineSchema;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the schema that a client was built for, and matches its columns to a table's. It looks in
 * the table's own history, then in the fleet's line, then at what the tenant's clients have stated.
 * It never looks a schema up by its hash alone, so another tenant's schemas stay unknown.
 */
final class ClientColumnMatcher {
  private final TenantView view;
  private final SchemaSnapshots snapshots;
  private final TableState table;
  private final TableSchema current;
  private final Map<String, Integer> currentIds;

  ClientColumnMatcher(TenantView view, SchemaSnapshots snapshots, TableState table) {
    this.view = view;
    this.snapshots = snapshots;
    this.table = table;
    current = table.live().current().schema();
    currentIds = table.live().current().columnIds();
  }

  /** The keys that say whether a fingerprint is known, and how its columns were renamed. */
  List<TypedKey> sourcesOf(Fingerprint fingerprint) {
    return List.of(
        Keyspace.fingerprint(table.name(), fingerprint.toLong()),
        Keyspace.schemaLine(table.name()),
        Keyspace.statedSchema(table.name(), fingerprint.toLong()),
        Keyspace.formerNames(table.name()));
  }

  /**
   * Null if nobody has declared the fingerprint.
   *
   * @param carried the schema of that fingerprint, if the client has sent it
   */
  @Nullable ClientColumns match(Fingerprint fingerprint, @Nullable TableSchema carried) {
    if (fingerprint.equals(current.fingerprint())) {
      ColumnPairs same = new ColumnPairs().withSameNames(current, current);
      return new ClientColumns(current, same, Age.UNKNOWN, Set.of(), false, List.of());
    }
    KnownFingerprint own = KnownFingerprint.read(view, table.name(), fingerprint);
    if (own == null) {
      return matchUnseen(fingerprint, carried);
    }
    TableSchema client = snapshots.load(view, own.revision().hash());
    ColumnPairs pairs = new ColumnPairs().withSameIds(own.revision().idsOf(client), currentIds);
    if (own.tableId() == table.id() && own.wasRolledBack(view, table)) {
      SchemaLine line = SchemaLine.read(view, table.name());
      Age age = own.generation() + 1 == table.generation() ? Age.NEWER : ageOf(client, line);
      return byStructure(client, pairs, age, line, false);
    }
    // By name too, so that a column that was dropped and added again serves its old clients.
    pairs.withSameNames(client, current);
    return new ClientColumns(
        client, pairs, Age.OLDER, Set.of(), false, sourcesOf(fingerprint).subList(0, 1));
  }

  /** Matches a schema that this table has never had. */
  private @Nullable ClientColumns matchUnseen(
      Fingerprint fingerprint, @Nullable TableSchema carried) {
    SchemaLine line = SchemaLine.read(view, table.name());
    LineSchema inLine = line.find(fingerprint);
    TableSchema stated = StatedSchemas.read(view, table.name(), fingerprint);
    TableSchema client = stated != null ? stated : carried;
    boolean isPrivate = client == null && inLine != null && !inLine.rolledOut();
    if (client == null && inLine != null) {
      client = snapshots.load(view, inLine.revision().hash());
    }
    if (client == null) {
      return null;
    }
    Age age = stated != null && inLine == null ? Age.OLDER : ageOf(client, line);
    return byStructure(client, new ColumnPairs(), age, line, isPrivate);
  }

  private Age ageOf(TableSchema client, SchemaLine line) {
    LineSchema inLine = line.find(client.fingerprint());
    long version =
        inLine != null ? inLine.version() : client.version().orElse(TableState.NO_VERSION);
    if (version != table.version()) {
      return version < table.version() ? Age.OLDER : Age.NEWER;
    } else if (line.isBefore(client.fingerprint(), current.fingerprint())) {
      return Age.OLDER;
    }
    return line.isBefore(current.fingerprint(), client.fingerprint()) ? Age.NEWER : Age.UNKNOWN;
  }

  private ClientColumns byStructure(
      TableSchema client, ColumnPairs pairs, Age age, SchemaLine line, boolean isPrivate) {
    Set<NamedColumn> names = FormerNames.all(view, snapshots, table);
    boolean linked = pairThroughLine(client, pairs, line, names);
    if (age != Age.OLDER) {
      ColumnPairs coming = new ColumnPairs().withRenames(current, client);
      current.columns().forEach(column -> pairs.pair(coming.newName(column.name()), column.name()));
    }
    pairByNames(client, pairs, age, line, names);
    // Unless the line tells, a column that the client lacks may be the missing one by another name.
    boolean renamesKnown =
        linked
            || current.columns().stream().allMatch(column -> pairs.oldName(column.name()) != null);
    Set<String> awaited = new HashSet<>();
    for (Column column : client.columns()) {
      String name = column.name();
      boolean isNew =
          age == Age.NEWER
              || (age == Age.UNKNOWN && names.stream().noneMatch(past -> past.name().equals(name)));
      if (pairs.newName(name) == null && renamesKnown && isNew) {
        awaited.add(name);
      }
    }
    return new ClientColumns(
        client, pairs, age, awaited, isPrivate, sourcesOf(client.fingerprint()));
  }

  /**
   * Follows the line from the client's schema to each schema that the table has had, and the
   * table's ids from there. Returns whether the line has the client's schema and the table's
   * current one.
   */
  private boolean pairThroughLine(
      TableSchema client, ColumnPairs pairs, SchemaLine line, Set<NamedColumn> names) {
    Map<String, Integer> numbers = line.numbersOf(client);
    LineSchema newest = line.newest();
    if (numbers.isEmpty() || newest == null) {
      return false;
    }
    boolean met = false;
    for (PastColumns past : PastColumns.of(view, snapshots, table)) {
      LineSchema shared = line.find(past.fingerprint());
      if (shared != null) {
        met = true;
        pairVia(pairs, numbers, shared.revision().idsOf(past.ids().keySet()), past.ids());
      }
    }
    if (!met) {
      // The table was created with a schema that no rollout has had, most likely a later one.
      TableSchema bridge = snapshots.load(view, newest.revision().hash());
      ColumnPairs onward = new ColumnPairs();
      Age age = ageOf(bridge, line);
      pairByNames(bridge, onward, age, line, names);
      ClientColumns known = new ClientColumns(bridge, onward, age, Set.of(), false, List.of());
      pairVia(pairs, numbers, line.numbersOf(bridge), known.idsIn(table));
    }
    return line.find(current.fingerprint()) != null;
  }

  /** Pairs through a third schema, given its numbers in the line and its ids in the table. */
  private void pairVia(
      ColumnPairs pairs,
      Map<String, Integer> clientNumbers,
      Map<String, Integer> viaNumbers,
      Map<String, Integer> viaIds) {
    ColumnPairs step = new ColumnPairs().withSameIds(clientNumbers, viaNumbers);
    Map<String, Integer> clientIds = new HashMap<>();
    viaIds.forEach((name, id) -> clientIds.put(step.oldName(name), id));
    clientIds.remove(null);
    pairs.withSameIds(clientIds, currentIds);
  }

  /** Pairs what is left by the names that the table's columns had, and then by those they have. */
  private void pairByNames(
      TableSchema client, ColumnPairs pairs, Age age, SchemaLine line, Set<NamedColumn> names) {
    Map<Integer, String> currentNames = new HashMap<>();
    currentIds.forEach((name, id) -> currentNames.put(id, name));
    // The latest of a column's names wins: a client that has two of them has reused the earlier.
    Map<Integer, String> clientNames = new LinkedHashMap<>();
    for (NamedColumn past : names) {
      if (age != Age.NEWER
          && currentNames.containsKey(past.id())
          && client.column(past.name()).isPresent()) {
        clientNames.put(past.id(), past.name());
      }
    }
    Set<String> unsure = new HashSet<>();
    clientNames.forEach(
        (id, name) -> {
          String now = requireNonNull(currentNames.get(id));
          boolean reused = !name.equals(now) && currentIds.containsKey(name);
          if (reused && age == Age.UNKNOWN) {
            unsure.add(name);
          } else if (!unsure.contains(name)) {
            pairs.pair(name, now);
          }
        });
    Map<String, Integer> numbers = line.numbersOf(client);
    Map<String, Integer> currentNumbers = line.numbersOf(current);
    for (String name : currentIds.keySet()) {
      boolean yetToCome =
          age == Age.NEWER
              && line.areDistinct(
                  numbers.getOrDefault(name, 0), currentNumbers.getOrDefault(name, 0));
      if (client.column(name).isPresent() && !unsure.contains(name) && !yetToCome) {
        pairs.pair(name, name);
      }
    }
  }
}
