package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.Pin;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.Tables;
import dev.varve.encoding.internal.Bytes;
import dev.varve.schema.Fingerprint;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantView;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table name and optional fingerprint, resolved to the table's state and the caller's view of its
 * columns.
 *
 * <p>A binding is valid while the keys that it was read from hold the same values. These are the
 * table's state and, for a client pinned to an older schema, the tenant's entry for that
 * fingerprint. The second is needed because equal states can have different histories, as after a
 * failover.
 */
record Binding(List<Slot> slots, List<@Nullable Bytes> values, TableState state, Pin pin) {
  static Binding read(TenantView view, Tables tables, TableRef table) {
    Slot slot = Tables.slot(table.name());
    Bytes stored = view.get(slot);
    TableState state = tables.existing(view, table.name(), stored);
    Fingerprint pinned = table.pin();
    Pin pin = pinned == null ? Pin.current(state) : tables.pin(view, state, pinned);
    if (pinned == null || pinned.equals(state.live().current().schema().fingerprint())) {
      return new Binding(List.of(slot), Arrays.asList(stored), state, pin);
    }
    Slot past = Keyspace.fingerprint(table.name(), pinned.toLong());
    return new Binding(List.of(slot, past), Arrays.asList(stored, view.get(past)), state, pin);
  }

  /** The bytes that the state was read from. */
  Bytes stored() {
    return requireNonNull(values.get(0));
  }

  /**
   * Whether the binding depends only on the table's state, and so is valid for any tenant with that
   * state.
   */
  boolean restsOnStateAlone() {
    return slots.size() == 1;
  }

  /** Whether the binding is still valid, given the current values of its keys. */
  boolean matches(List<@Nullable Bytes> found) {
    return values.equals(found);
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
