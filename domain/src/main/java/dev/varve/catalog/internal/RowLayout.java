package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.schema.Column;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A table's current row layout: the position of each column's value, and the indexes that writes
 * must maintain.
 *
 * <p>A change that is being backfilled may still be rolled back. Until the backfill ends, the
 * columns and indexes of the {@link #previous} schema are maintained too, positioned after those of
 * the current one.
 */
public final class RowLayout {
  /** The lifecycle state of an index. */
  public enum IndexState {
    /** Holds every row, and may be used. */
    READY,
    /** Holds new writes, while the old rows are being added. */
    BUILDING,
    /** Dropped by a change that is still being backfilled, and maintained in case of a rollback. */
    LEAVING
  }

  /** An index that writes maintain, with the positions of its columns. */
  public record LiveIndex(
      String name, int id, boolean unique, List<Integer> positions, IndexState state) {}

  private final NumberedSchema current;
  private final @Nullable NumberedSchema previous;
  private final List<StoredColumn> columns = new ArrayList<>();
  private final Map<Integer, Integer> positionsById = new HashMap<>();
  private final Map<Integer, Column> formerByPosition = new HashMap<>();
  private final List<Integer> keyPositions;
  private final List<LiveIndex> indexes = new ArrayList<>();
  private final RowProjection projection;

  RowLayout(NumberedSchema current, @Nullable NumberedSchema previous) {
    this.current = current;
    this.previous = previous;
    boolean keyless = current.schema().primaryKey().isEmpty();
    if (keyless) {
      add(StoredColumn.ROW_ID);
    }
    current.columns().forEach(this::add);
    keyPositions = keyless ? List.of(0) : positions(current, current.schema().primaryKey());
    projection = new RowProjection(current.schema(), column -> position(current, column));
    addIndexes(
        current,
        id ->
            previous == null || previous.indexIds().containsValue(id)
                ? IndexState.READY
                : IndexState.BUILDING);
    if (previous != null) {
      previous.columns().forEach(column -> formerByPosition.put(add(column), column.column()));
      addIndexes(previous, id -> IndexState.LEAVING);
    }
  }

  private int add(StoredColumn column) {
    if (positionsById.putIfAbsent(column.id(), columns.size()) == null) {
      columns.add(column);
    }
    return positionOf(column.id());
  }

  private void addIndexes(NumberedSchema schema, IntFunction<IndexState> state) {
    for (Index index :
        schema.schema().indexes().stream().sorted(Comparator.comparing(Index::name)).toList()) {
      Integer id = schema.indexIds().get(index.name());
      if (id != null && indexes.stream().noneMatch(live -> live.id() == id)) {
        indexes.add(
            new LiveIndex(
                index.name(),
                id,
                index.isUnique(),
                positions(schema, index.columns()),
                state.apply(id)));
      }
    }
  }

  private List<Integer> positions(NumberedSchema schema, List<String> names) {
    return names.stream().map(name -> position(schema, name)).toList();
  }

  int position(NumberedSchema schema, String name) {
    return positionOf(
        schema.columns().stream()
            .filter(column -> column.name().equals(name))
            .findFirst()
            .orElseThrow()
            .id());
  }

  public NumberedSchema current() {
    return current;
  }

  /** The schema before the change that is being backfilled; null if none is. */
  public @Nullable NumberedSchema previous() {
    return previous;
  }

  /** Every column that a row holds, by position. */
  public List<StoredColumn> columns() {
    return columns;
  }

  /** The position of the column with this id, or -1 if it was dropped. */
  public int positionOf(int columnId) {
    return positionsById.getOrDefault(columnId, -1);
  }

  /** What the column at this position was in the {@link #previous} schema, if anything. */
  public @Nullable Column previousColumnAt(int position) {
    return formerByPosition.get(position);
  }

  public List<Integer> keyPositions() {
    return keyPositions;
  }

  public List<LiveIndex> indexes() {
    return indexes;
  }

  /** The rows as the current schema sees them. */
  public RowProjection projection() {
    return projection;
  }

  ByteWriter encode() {
    ByteWriter out = current.encode(new ByteWriter());
    return previous == null ? out : previous.encode(out);
  }

  static RowLayout decode(Bytes stored, Function<Hash, TableSchema> snapshots) {
    ByteReader in = ByteReader.of(stored.array(), "a table's layout");
    return new RowLayout(
        NumberedSchema.decode(in, snapshots),
        in.hasMore() ? NumberedSchema.decode(in, snapshots) : null);
  }
}
