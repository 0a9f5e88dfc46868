package dev.varve.records.internal.plan;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A way to look up a table's rows: the primary key, or a fully built index.
 *
 * @param index null for the primary key
 * @param start what all its keys start with
 * @param ownColumns the positions of its own columns
 * @param columns the positions that its entries are ordered by: its own, then an index's row key
 */
public record AccessPath(
    @Nullable String index,
    TypedKey start,
    boolean unique,
    List<Integer> ownColumns,
    List<Integer> columns) {
  /** The primary key first. */
  static List<AccessPath> of(TableState table) {
    List<Integer> key = table.live().keyPositions();
    List<AccessPath> routes = new ArrayList<>();
    routes.add(new AccessPath(null, Keyspace.rows(table.id()), true, key, key));
    for (RowLayout.LiveIndex index : table.live().indexes()) {
      if (index.state() == RowLayout.IndexState.READY) {
        routes.add(
            new AccessPath(
                index.name(),
                Keyspace.index(table.id(), index.id()),
                index.unique(),
                index.positions(),
                Stream.concat(index.positions().stream(), key.stream()).toList()));
      }
    }
    return routes;
  }

  public boolean isPrimary() {
    return index == null;
  }

  /** Whether these values of its first columns leave room for one row only. */
  boolean identifiesOneRow(List<Bytes> values) {
    return unique
        && values.size() >= ownColumns.size()
        && !values.subList(0, ownColumns.size()).contains(ValueInterval.NULL.from());
  }

  /** What the key of each entry with these values in its first columns starts with. */
  Bytes prefix(List<Bytes> values) {
    ByteWriter out = new ByteWriter().raw(start.key().array());
    // A unique entry leaves the row's key out.
    (identifiesOneRow(values) ? values.subList(0, ownColumns.size()) : values)
        .forEach(value -> out.raw(value.array()));
    return Bytes.of(out);
  }

  /** The primary key of the row that an entry is, or points to. */
  public Bytes rowKey(ScanPage.Item entry) {
    return isPrimary() ? entry.typedKey().key().from(start.key().length()) : entry.value();
  }

  /** An entry's value in each of the {@link #columns}. */
  public List<Bytes> values(ScanPage.Item entry) {
    ByteReader key =
        ByteReader.of(entry.typedKey().key().from(start.key().length()).array(), "a key");
    ByteReader rowKey = ByteReader.of(entry.value().array(), "an index entry");
    List<Bytes> values = new ArrayList<>(columns.size());
    for (int i = 0; i < columns.size(); i++) {
      values.add(OrderedValues.next(i < ownColumns.size() ? key : rowKey, false));
    }
    return values;
  }
}
