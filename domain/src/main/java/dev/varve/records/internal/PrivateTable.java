package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.GenerationColumns;
import dev.varve.catalog.internal.NumberedSchema;
import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.Column;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One table in one snapshot, for the code that reads the past of its rows or erases them. It turns
 * keys into stored bytes, and stored rows into values.
 */
public final class PrivateTable {
  private final TableBinding table;

  /** Throws {@code not_found} unless the table exists. */
  public PrivateTable(TenantView view, TableStateReader tables, TableRef ref) {
    table = TableBinding.read(view, tables, ref);
  }

  /** Empty if the table does not exist. */
  public static Optional<PrivateTable> find(TenantView view, TableStateReader tables, String name) {
    try {
      return Optional.of(new PrivateTable(view, tables, new TableRef(name, null)));
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.NOT_FOUND) {
        throw failure;
      }
      return Optional.empty();
    }
  }

  public TableState state() {
    return table.state();
  }

  /** Whether another snapshot has the table in the same state. */
  public boolean isCurrentIn(TenantView view) {
    return table.matches(view.getAll(table.slots()));
  }

  public AuditLevel level() {
    return table.layout().audit();
  }

  /** A key's stored bytes. Throws an {@link InvalidValueException} if it does not fit the table. */
  public Bytes key(List<Object> values) {
    RowLayout layout = table.layout();
    RowValues key = RowInput.key(layout.projection(), layout.columns().size(), values);
    return RowInput.withinLimit(key.ordered(layout.keyPositions()), values.size(), "its key");
  }

  /** The stored bytes of a stored row's key. */
  public Bytes keyOf(Bytes row) {
    return RowCodec.decode(table.layout(), row).ordered(table.layout().keyPositions());
  }

  /** A stored row's key, for a message. */
  public String describeKey(Bytes row) {
    return RowCodec.decode(table.layout(), row).describe(table.layout().keyPositions());
  }

  /** Where the row with this key is stored. */
  public TypedKey rowKey(Bytes key) {
    return table.rowSlot(key);
  }

  /** A stored row in the caller's schema. */
  public Row read(Bytes row) {
    return RowCodec.decode(table.layout(), row).project(table.pin().forReading());
  }

  /**
   * A stored row in today's schema, as an event has it. A column that was added later is left out
   * if its default gives the same value, so that a table without that column can take the event.
   */
  public Row readForEvent(Bytes row, boolean keyOnly) {
    RowProjection today = table.layout().projection();
    Row whole = RowCodec.decode(table.layout(), row).project(today);
    long generation = RowCodec.generation(row);
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (RowProjection.Field field : keyOnly ? today.key() : today.fields()) {
      Object value = whole.get(field.name());
      boolean addedLater = generation < table.layout().columns().get(field.position()).since();
      if (!addedLater || !WrittenRow.isSame(value, field.column().defaultValue())) {
        values.put(field.name(), value);
      }
    }
    return Row.of(values);
  }

  /** A stored row in today's columns, for when those that wrote it are no longer known. */
  public WrittenRow inTodaysColumns(Bytes row) {
    NumberedSchema today = table.layout().current();
    Map<String, Integer> ids = new HashMap<>();
    today.columns().forEach(column -> ids.put(column.name(), column.id()));
    return new WrittenRow(
        new GenerationColumns(today.schema(), ids, false),
        RowCodec.decode(table.layout(), row).project(table.layout().projection()));
  }

  /**
   * The columns of a row that differ in an earlier stored row, with their earlier values. Columns
   * are matched by id, so neither a rename nor a new type is a change.
   */
  public Row changedIn(WrittenRow later, Bytes laterStored, Bytes earlier) {
    Row asStored = RowCodec.asWritten(later.columns(), earlier);
    RowValues before = RowCodec.decode(table.layout(), earlier);
    RowValues after = RowCodec.decode(table.layout(), laterStored);
    long generation = RowCodec.generation(earlier);
    Map<String, @Nullable Object> changed = new LinkedHashMap<>();
    for (Column column : later.columns().schema().columns()) {
      int position =
          table.layout().positionOf(requireNonNull(later.columns().ids().get(column.name())));
      boolean addedLater =
          position >= 0 && generation < table.layout().columns().get(position).since();
      Object was =
          addedLater
              ? RowCodec.asType(before.get(position), column.type())
              : asStored.get(column.name());
      boolean onlyRetyped =
          position >= 0 && WrittenRow.isSame(before.get(position), after.get(position));
      if (!onlyRetyped && !WrittenRow.isSame(was, later.row().get(column.name()))) {
        changed.put(column.name(), was);
      }
    }
    return Row.of(changed);
  }

  /**
   * Deletes a row, its index entries, and the note that it was written after a parked event. Tells
   * whether there was any of them. The caller records the ledger entry.
   */
  public boolean erase(CommitContext commit, List<Object> key) {
    TypedKey note = LaterWrites.keyOf(state(), key(key));
    boolean found = commit.keys().get(note) != null || commit.keys().get(rowKey(key(key))) != null;
    commit.keys().delete(note);
    WriteBatch batch = new WriteBatch().delete(table.name(), key.toArray());
    new PreparedBatch(batch, Map.of(), any -> table).writes().forEach(new RowWriter(commit)::erase);
    return found;
  }
}
