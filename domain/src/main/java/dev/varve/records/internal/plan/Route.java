package dev.varve.records.internal.plan;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A way to look up a table's rows: the primary key, or a fully built index.
 *
 * @param index null for the primary key
 * @param start what all its keys start with
 * @param own the positions of its own columns
 * @param columns the positions that its entries are ordered by: its own, then an index's row key
 */
public record Route(
    @Nullable String index, Slot start, boolean unique, List<Integer> own, List<Integer> columns) {
  /** The primary key first. */
  static List<Route> of(TableState table) {
    List<Integer> key = table.live().keyPositions();
    List<Route> routes = new ArrayList<>();
    routes.add(new Route(null, Keyspace.rows(table.id()), true, key, key));
    for (Layout.LiveIndex index : table.live().indexes()) {
      if (index.state() == Layout.IndexState.READY) {
        routes.add(
            new Route(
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
  boolean singlesOut(List<Bytes> values) {
    return unique
        && values.size() >= own.size()
        && !values.subList(0, own.size()).contains(Interval.NULL.from());
  }

  /** What the key of each entry with these values in its first columns starts with. */
  Bytes prefix(List<Bytes> values) {
    Packer out = new Packer().raw(start.key().array());
    // A unique entry leaves the row's key out.
    (singlesOut(values) ? values.subList(0, own.size()) : values)
        .forEach(value -> out.raw(value.array()));
    return Bytes.of(out);
  }

  /** The primary key of the row that an entry is, or points to. */
  public Bytes rowKey(Found.Item entry) {
    return isPrimary() ? entry.slot().key().from(start.key().length()) : entry.value();
  }

  /** An entry's value in each of the {@link #columns}. */
  List<Bytes> values(Found.Item entry) {
    Unpacker key = Unpacker.of(entry.slot().key().from(start.key().length()).array(), "a key");
    Unpacker rowKey = Unpacker.of(entry.value().array(), "an index entry");
    List<Bytes> values = new ArrayList<>(columns.size());
    for (int i = 0; i < columns.size(); i++) {
      values.add(OrderedValues.next(i < own.size() ? key : rowKey, false));
    }
    return values;
  }
}
