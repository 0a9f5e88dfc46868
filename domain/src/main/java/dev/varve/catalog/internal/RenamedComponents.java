package dev.varve.catalog.internal;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/**
 * Lets a Java record that is not pinned go on using a column's former name, as an old build does
 * when it restarts after a rename.
 */
record RenamedComponents(TenantView view, SchemaSnapshots snapshots, TableState table) {
  /** The client's columns, with each that the record calls by a former name renamed to that. */
  ClientColumns follow(ClientColumns client, ClientSchema record, List<TypedKey> sources) {
    Map<String, String> renamed = new HashMap<>();
    List<String> missing = record.missingFrom(client.schema());
    for (Map.Entry<String, String> former : formerNames()) {
      String column = client.pairs().oldName(former.getValue());
      if (column != null
          && record.columns().stream().noneMatch(wanted -> ClientSchema.alike(column, wanted))
          && missing.stream().anyMatch(wanted -> ClientSchema.alike(former.getKey(), wanted))
          && !renamed.containsValue(former.getKey())) {
        renamed.putIfAbsent(column, former.getKey());
      }
    }
    TableSchema.Builder schema = TableSchema.builder(table.name());
    ColumnPairs pairs = new ColumnPairs();
    for (Column column : client.schema().columns()) {
      String name = renamed.getOrDefault(column.name(), column.name());
      schema.column(named(column, name));
      Optional.ofNullable(client.pairs().newName(column.name()))
          .ifPresent(now -> pairs.pair(name, now));
    }
    schema.primaryKey(
        client.schema().primaryKey().stream()
            .map(name -> renamed.getOrDefault(name, name))
            .toList());
    return new ClientColumns(
        renamed.isEmpty() ? client.schema() : schema.build(),
        pairs,
        client.age(),
        client.awaited(),
        client.isPrivate(),
        sources);
  }

  /** Each name that a column has had in this tenant or in a rollout, with its current name. */
  private List<Map.Entry<String, String>> formerNames() {
    NumberedSchema current = table.live().current();
    List<Map.Entry<String, String>> names = new ArrayList<>();
    for (FormerNames.NamedColumn past : FormerNames.all(view, snapshots, table)) {
      addRenames(Map.of(past.name(), past.id()), current.columnIds(), names);
    }
    SchemaLine line = SchemaLine.read(view, table.name());
    for (SchemaLine.LineSchema each : line.schemas()) {
      addRenames(
          line.numbersOf(snapshots.load(view, each.revision().hash())),
          line.numbersOf(current.schema()),
          names);
    }
    return names;
  }

  private static void addRenames(
      Map<String, Integer> then, Map<String, Integer> now, List<Map.Entry<String, String>> names) {
    ColumnPairs pairs = new ColumnPairs().withSameIds(then, now);
    for (String name : new TreeSet<>(then.keySet())) {
      Optional.ofNullable(pairs.newName(name))
          .ifPresent(current -> names.add(Map.entry(name, current)));
    }
  }

  private static Column named(Column column, String name) {
    Column copy =
        column.isNotNull()
            ? Column.of(name, column.type()).notNull()
            : Column.of(name, column.type());
    Object value = column.defaultValue();
    return value == null ? copy : copy.withDefault(value);
  }
}
