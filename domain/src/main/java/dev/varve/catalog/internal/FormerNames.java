package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The names that a tenant knows its columns to have had. They come from the table's own history,
 * and from each {@code renamed_from} that the tenant was given, since a table that is created after
 * a rename has no such history.
 */
final class FormerNames {
  /** A name that the column with this id has or had. */
  record NamedColumn(String name, int id) {}

  private FormerNames() {}

  /** Every name of every column since the table was created, oldest first. */
  static Set<NamedColumn> all(TenantView view, SchemaSnapshots snapshots, TableState table) {
    Set<NamedColumn> names = declared(view, table.name());
    List<PastColumns> history = new ArrayList<>(PastColumns.of(view, snapshots, table));
    Collections.reverse(history);
    history.forEach(
        past ->
            new TreeMap<>(past.ids()).forEach((name, id) -> names.add(new NamedColumn(name, id))));
    return names;
  }

  /** The names that came from a {@code renamed_from}. */
  static Set<NamedColumn> declared(TenantView view, String table) {
    Bytes stored = view.get(Keyspace.formerNames(table));
    return stored == null
        ? new LinkedHashSet<>()
        : new LinkedHashSet<>(
            ByteReader.checksummed(stored.array(), "the former column names of table " + table)
                .list(in -> new NamedColumn(in.text(), in.smallCount())));
  }

  /** Stores the schema's renames. {@code ids} has the table's id for each column that it has. */
  static void remember(WritableTenantView keys, TableSchema schema, Map<String, Integer> ids) {
    List<NamedColumn> given = new ArrayList<>();
    for (Column column : schema.columns()) {
      Integer id = ids.get(column.name());
      if (column.previousName() != null && id != null) {
        given.add(new NamedColumn(column.previousName(), id));
        given.add(new NamedColumn(column.name(), id));
      }
    }
    if (given.isEmpty()) {
      return;
    }
    Set<NamedColumn> names = declared(keys, schema.name());
    if (names.addAll(given)) {
      keys.put(
          Keyspace.formerNames(schema.name()),
          new ByteWriter()
              .list(names, (out, each) -> out.text(each.name).count(each.id))
              .toChecksummedBytes());
    }
  }
}
