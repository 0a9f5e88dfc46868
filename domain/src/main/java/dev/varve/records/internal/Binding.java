package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.Pin;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.Tables;
import dev.varve.encoding.internal.Bytes;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantView;

/**
 * A caller's table, resolved. It is right for as long as the table's stored state is these bytes.
 *
 * @param stored the bytes that {@code state} was read from
 */
record Binding(Bytes stored, TableState state, Pin pin) {
  static Binding read(TenantView view, Tables tables, TableRef table) {
    Bytes stored = view.get(Tables.slot(table.name()));
    TableState state = tables.existing(view, table.name(), stored);
    Pin pin = table.pin() == null ? Pin.current(state) : tables.pin(view, state, table.pin());
    return new Binding(requireNonNull(stored), state, pin);
  }

  String name() {
    return state.name();
  }

  Layout layout() {
    return state.live();
  }

  Slot rowSlot(Bytes key) {
    return Keyspace.rows(state.id()).plus(key);
  }
}
