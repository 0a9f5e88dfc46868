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
 * A caller's table, resolved. It is right for as long as its slots hold the same values: the
 * table's state, and for a pin to an older schema also the tenant's record of that schema. Equal
 * states can have different pasts, as after a failover.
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
   * Whether the state alone decides, so that the binding is right for any tenant with that state.
   */
  boolean restsOnStateAlone() {
    return slots.size() == 1;
  }

  /** Whether it is still right, given what its slots hold now. */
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
