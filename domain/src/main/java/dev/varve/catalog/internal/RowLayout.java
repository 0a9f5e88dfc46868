package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.Column;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.TypeChange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's current row layout: the position of each column's value, and the indexes that writes
 * must maintain.
 *
 * <p>A change that is being backfilled may still be rolled back. Until the backfill ends, the
 * columns and indexes of the {@link #previous} schema are maintained too, positioned after those of
 * the current one. A column whose type is changing has two positions, one for each type.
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

  /** A column whose change of type is being backfilled, and the positions of its two types. */
  public record RetypedColumn(int position, int previousPosition) {}

  /**
   * Starts the encoding of a layout that has conversions. A release that cannot convert finds no
   * schema with this hash, so it refuses the table instead of misreading its rows.
   */
  private static final Bytes HAS_CONVERSIONS = Bytes.wrap(Hash.ZERO.bytes());

  private final NumberedSchema current;
  private final @Nullable NumberedSchema previous;
  private final List<StoredColumn> columns = new ArrayList<>();
  private final Map<Integer, Integer> positionsById = new HashMap<>();
  private final Map<Integer, Column> formerByPosition = new HashMap<>();
  private final List<Integer> keyPositions;
  private final List<LiveIndex> indexes = new ArrayList<>();
  private final RowProjection projection;
  private final List<RetypedColumn> retyped = new ArrayList<>();
  private final int storedColumns;
  private final int firstAwaited;

  RowLayout(NumberedSchema current, @Nullable NumberedSchema previous) {
    this(current, previous, List.of());
  }

  private RowLayout(
      NumberedSchema current, @Nullable NumberedSchema previous, List<Column> awaited) {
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
      previous.columns().forEach(this::add);
    }
    storedColumns = columns.size();
    if (previous != null) {
      previous.columns().forEach(this::addPrevious);
      addIndexes(previous, id -> IndexState.LEAVING);
    }
    firstAwaited = columns.size();
    awaited.forEach(
        column ->
            columns.add(
                new StoredColumn(column, -1, Long.MAX_VALUE, column.defaultValue(), List.of())));
  }

  private void addPrevious(StoredColumn column) {
    int position = positionOf(column.id());
    if (TypeChange.between(column.column().type(), columns.get(position).column().type())
        == TypeChange.OTHER) {
      retyped.add(new RetypedColumn(position, columns.size()));
      columns.add(column);
    } else {
      formerByPosition.put(position, column.column());
    }
  }

  /**
   * This layout for a client that is ahead of the table. Each column that the table has yet to get
   * has a position, where every row shows its default.
   */
  RowLayout awaiting(List<Column> awaited) {
    return awaited.isEmpty() ? this : new RowLayout(current, previous, awaited);
  }

  int awaitedPosition(String name) {
    return IntStream.range(firstAwaited, columns.size())
        .filter(position -> columns.get(position).name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The positions from this one on belong to {@link #awaiting awaited} columns. */
  public int firstAwaited() {
    return firstAwaited;
  }

  /** A row stores the values at the positions before this one. The rest are derived. */
  public int storedColumns() {
    return storedColumns;
  }

  public List<RetypedColumn> retyped() {
    return retyped;
  }

  private void add(StoredColumn column) {
    if (positionsById.putIfAbsent(column.id(), columns.size()) == null) {
      columns.add(column);
    }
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
    StoredColumn found =
        schema.columns().stream()
            .filter(column -> column.name().equals(name))
            .findFirst()
            .orElseThrow();
    int position = positionOf(found.id());
    for (RetypedColumn column : retyped) {
      if (column.position == position && columns.get(column.previousPosition).equals(found)) {
        return column.previousPosition;
      }
    }
    return position;
  }

  public NumberedSchema current() {
    return current;
  }

  public AuditLevel audit() {
    return current.schema().audit();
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

  /** Whether some rows may hold a column in a type that it no longer has. */
  boolean hasConversions() {
    return current.hasConversions() || (previous != null && previous.hasConversions());
  }

  ByteWriter encode() {
    boolean converts = hasConversions();
    ByteWriter out =
        current.encode(
            converts ? new ByteWriter().raw(HAS_CONVERSIONS.array()) : new ByteWriter(), converts);
    return previous == null ? out : previous.encode(out, converts);
  }

  static RowLayout decode(Bytes stored, Function<Hash, TableSchema> snapshots) {
    boolean converts = stored.startsWith(HAS_CONVERSIONS);
    ByteReader in =
        ByteReader.of(
            stored.from(converts ? HAS_CONVERSIONS.length() : 0).array(), "a table's layout");
    return new RowLayout(
        NumberedSchema.decode(in, converts, snapshots),
        in.hasMore() ? NumberedSchema.decode(in, converts, snapshots) : null);
  }
}
