package dev.varve.rollout.internal;

import dev.varve.catalog.internal.NumberedSchema;
import dev.varve.catalog.internal.PastColumns;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.catalog.internal.StoredColumn;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.internal.LaterWrites;
import dev.varve.records.internal.RowChanges;
import dev.varve.schema.Column;
import dev.varve.storage.internal.TenantView;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Applies events to one table of a tenant. Former column names come from the catalog, which keeps
 * them even after pruning.
 */
final class TenantTargetTable implements TargetTable {
  private final TenantEventTarget target;
  private final RowChanges rows;
  private final TenantView view;
  private final TableStateReader tables;
  private final TableState state;
  private final Map<String, Column> columns = new LinkedHashMap<>();
  private @Nullable ColumnNameHistory past;

  TenantTargetTable(
      TenantEventTarget target, RowChanges rows, TenantView view, TableStateReader tables) {
    this.target = target;
    this.rows = rows;
    this.view = view;
    this.tables = tables;
    state = rows.state();
    state.live().projection().fields().forEach(field -> columns.put(field.name(), field.column()));
  }

  boolean hidesKeys() {
    return state.live().audit().hidesKeys();
  }

  @Override
  public String hash() {
    return state.live().current().schema().hash();
  }

  @Override
  public String revision() {
    return state.generation() + "/" + state.version() + (state.isBackfilling() ? "/filling" : "");
  }

  @Override
  public List<String> key() {
    return state.live().projection().key().stream().map(RowProjection.Field::name).toList();
  }

  @Override
  public @Nullable Column column(String name) {
    return columns.get(name);
  }

  @Override
  public List<String> required() {
    return columns.values().stream()
        .filter(column -> column.isNotNull() && column.defaultValue() == null)
        .map(Column::name)
        .toList();
  }

  @Override
  public ColumnNameHistory past() {
    if (past == null) {
      Map<Integer, String> names = new HashMap<>();
      state.live().projection().fields().forEach(field -> names.put(id(field), field.name()));
      List<ColumnNameHistory.SchemaColumns> eras =
          PastColumns.of(view, tables.snapshots(), state).stream()
              .map(schema -> new ColumnNameHistory.SchemaColumns(schema.hash(), schema.ids()))
              .toList();
      past = new ColumnNameHistory(names, eras);
    }
    return past;
  }

  private int id(RowProjection.Field field) {
    return state.live().columns().get(field.position()).id();
  }

  /** Only versions that the user declares can be compared with a sender's. */
  @Override
  public boolean isNameReused(String name, RowEvent.Sender sender) {
    Long version = sender.schemaVersion();
    return version != null && state.version() >= 0 && version > state.version();
  }

  @Override
  public boolean isBeingBackfilled(String column) {
    NumberedSchema before = state.live().previous();
    if (before == null) {
      return false;
    }
    Set<Integer> was = ids(before, column);
    Set<Integer> is = ids(state.live().current(), column);
    // An event rewrites its whole row, which may hold a value that has yet to be converted.
    return !was.equals(is) || !state.live().retyped().isEmpty();
  }

  private static Set<Integer> ids(NumberedSchema numberedSchema, String name) {
    return numberedSchema.columns().stream()
        .filter(column -> column.name().equals(name))
        .map(StoredColumn::id)
        .collect(Collectors.toSet());
  }

  @Override
  public Object convert(Column column, Object value) {
    return column.type().convert(value);
  }

  @Override
  public Bytes identify(List<Object> key) {
    ByteWriter out = new ByteWriter();
    key.forEach(value -> OrderedValues.write(out, value));
    return Bytes.of(out);
  }

  @Override
  public boolean hasRow(List<Object> key) {
    return rows.read(key) != null;
  }

  @Override
  public void write(List<RowWrite> writes) {
    WriteBatch batch = new WriteBatch();
    Map<Bytes, Map<String, @Nullable Object>> touched = new HashMap<>();
    for (RowWrite write : writes) {
      Map<String, @Nullable Object> values =
          touched.computeIfAbsent(identify(write.key()), first -> stored(write.key()));
      LaterWrites.Effect later = writtenSince(write);
      if (later.deleted()) {
        continue;
      }
      Predicate<String> isNewer =
          name -> later.columnIds().get(id(state.live().projection().field(name)));
      if (write.event().type() != RowEvent.Type.DELETE) {
        Map<String, @Nullable Object> changes = new HashMap<>(write.values());
        changes.keySet().removeIf(isNewer);
        values.putAll(changes);
        if (!changes.isEmpty()) {
          batch.put(state.name(), Row.of(values));
        }
      } else if (later.columnIds().isEmpty()) {
        values.clear();
        batch.delete(state.name(), write.key().toArray());
      } else if (values
          .keySet()
          .removeIf(name -> !isNewer.test(name) && !required().contains(name))) {
        // The row was put again after this delete, so only the values from before it go.
        batch.put(state.name(), Row.of(values));
      }
    }
    target.countBytes(rows.write(target.commit(), batch));
  }

  private LaterWrites.Effect writtenSince(RowWrite write) {
    QueuePlace parked = write.parked();
    return parked == null
        ? new LaterWrites.Effect(false, new BitSet())
        : rows.writtenSince(identify(write.key()), parked.position(), parked.at());
  }

  private Map<String, @Nullable Object> stored(List<Object> key) {
    Row row = rows.read(key);
    return new HashMap<>(row == null ? Map.of() : row.toMap());
  }
}
