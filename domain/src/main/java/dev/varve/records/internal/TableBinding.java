package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.PinnedSchema;
import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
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
record TableBinding(
    List<TypedKey> slots, List<@Nullable Bytes> values, TableState state, PinnedSchema pin) {
  static TableBinding read(TenantView view, TableStateReader tables, TableRef table) {
    TypedKey typedKey = TableStateReader.typedKey(table.name());
    Bytes stored = view.get(typedKey);
    TableState state = tables.existing(view, table.name(), stored);
    Fingerprint pinned = table.pin();
    PinnedSchema pin =
        pinned == null ? PinnedSchema.current(state) : tables.pin(view, state, pinned);
    if (pinned == null || pinned.equals(state.live().current().schema().fingerprint())) {
      return new TableBinding(List.of(typedKey), Arrays.asList(stored), state, pin);
    }
    TypedKey past = Keyspace.fingerprint(table.name(), pinned.toLong());
    return new TableBinding(
        List.of(typedKey, past), Arrays.asList(stored, view.get(past)), state, pin);
  }

  /** The bytes that the state was read from. */
  Bytes stored() {
    return requireNonNull(values.get(0));
  }

  /**
   * Whether the binding depends only on the table's state, and so is valid for any tenant with that
   * state.
   */
  boolean dependsOnlyOnTableState() {
    return slots.size() == 1;
  }

  /** Whether the binding is still valid, given the current values of its keys. */
  boolean matches(List<@Nullable Bytes> found) {
    return values.equals(found);
  }

  String name() {
    return state.name();
  }

  RowLayout layout() {
    return state.live();
  }

  TypedKey rowSlot(Bytes key) {
    return Keyspace.rows(state.id()).plus(key);
  }
}
