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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table name and optional fingerprint, resolved to the table's state and the caller's view of its
 * columns.
 *
 * <p>A binding is valid while the keys that it was read from hold the same values. These are the
 * table's state and, for a client pinned to another schema, the keys that tell of that schema.
 * Those are needed because equal states can have different histories, as after a failover.
 */
record TableBinding(
    List<TypedKey> slots, List<@Nullable Bytes> values, TableState state, PinnedSchema pin) {
  static TableBinding read(TenantView view, TableStateReader tables, TableRef table) {
    TypedKey typedKey = TableStateReader.typedKey(table.name());
    Bytes stored = view.get(typedKey);
    TableState state = tables.existing(view, table.name(), stored);
    Fingerprint pinned = table.pin();
    PinnedSchema pin;
    if (table.client() != null) {
      pin = tables.pin(view, state, table.client());
    } else {
      pin = pinned == null ? PinnedSchema.current(state) : tables.pin(view, state, pinned);
    }
    List<TypedKey> slots = Stream.concat(Stream.of(typedKey), pin.sources().stream()).toList();
    List<@Nullable Bytes> values = slots.size() == 1 ? Arrays.asList(stored) : view.getAll(slots);
    return new TableBinding(slots, values, pin.state(), pin);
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

  /** The size of the values, besides the table's state, that the binding keeps. */
  int sourceBytes() {
    return values.stream().skip(1).mapToInt(value -> value == null ? 0 : value.length()).sum();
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
