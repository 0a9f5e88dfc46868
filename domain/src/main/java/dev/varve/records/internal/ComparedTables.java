package dev.varve.records.internal;

import dev.varve.catalog.internal.CatalogLedgerComparison;
import dev.varve.catalog.internal.GenerationColumns;
import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Fingerprint;
import dev.varve.storage.internal.TenantView;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a comparison of rows with the ledger knows about a tenant's tables and their generations.
 */
public final class ComparedTables {
  private static final int CACHED_GENERATIONS = 256;

  /** Where a table's rows are stored, and the types of its key. */
  record KeyFormat(int tableId, List<ColumnType> types) {}

  private record GenerationId(String table, long number) {}

  private final LedgerWindow window;
  private final TableStateReader tables;
  private final Map<String, Long> createdOrDroppedAt = new HashMap<>();
  private final Map<String, NavigableMap<Long, Fingerprint>> fingerprints = new HashMap<>();
  private final Map<String, Optional<KeyFormat>> formats = new HashMap<>();
  private final Map<GenerationId, Optional<GenerationColumns>> columns = new HashMap<>();

  public ComparedTables(LedgerWindow window, TableStateReader tables) {
    this.window = window;
    this.tables = tables;
  }

  /** Takes each entry of the window, oldest first. */
  public void take(RecordedChange change) {
    if (change.is(EventType.TABLE_CREATED, EventType.TABLE_DROPPED)) {
      createdOrDroppedAt.put(change.payload().text("table"), change.seq());
    }
    if (CatalogLedgerComparison.addsGeneration(change)) {
      fingerprints
          .computeIfAbsent(change.payload().text("table"), first -> new TreeMap<>())
          .put(change.count("generation"), Fingerprint.parse(change.payload().text("fingerprint")));
    }
  }

  /** Whether the table was dropped after this entry, which took the entry's rows with it. */
  public boolean wasDroppedAfter(String table, long seq) {
    return seq < createdOrDroppedAt.getOrDefault(table, 0L);
  }

  /** Whether the window has the entry of every row that was written at this generation. */
  boolean hasAllWrites(String table, long generation) {
    NavigableMap<Long, Fingerprint> recorded = fingerprints.get(table);
    return window.isComplete() || (recorded != null && generation >= recorded.firstKey());
  }

  /**
   * Read once, so that a key has one digest throughout. Null unless the table can be read, and is a
   * {@code keys} table.
   */
  @Nullable KeyFormat keyFormat(String table) {
    return formats
        .computeIfAbsent(table, name -> ifReadable(view -> formatOf(tables.existing(view, name))))
        .orElse(null);
  }

  private static @Nullable KeyFormat formatOf(TableState state) {
    if (state.live().audit().hidesKeys()) {
      return null;
    }
    return new KeyFormat(
        state.id(),
        state.live().projection().key().stream().map(field -> field.column().type()).toList());
  }

  /** Null if the generation's columns are no longer known. */
  public @Nullable GenerationColumns columns(String table, long generation) {
    if (columns.size() > CACHED_GENERATIONS) {
      columns.clear();
    }
    Fingerprint recorded =
        fingerprints.getOrDefault(table, Collections.emptyNavigableMap()).get(generation);
    return columns
        .computeIfAbsent(
            new GenerationId(table, generation),
            id ->
                ifReadable(
                    view -> GenerationColumns.read(view, tables, table, generation, recorded)))
        .orElse(null);
  }

  /** The row's key for a message. */
  String describeKey(String table, Bytes key, Bytes row) {
    return ifReadable(
            view -> {
              RowLayout layout = tables.existing(view, table).live();
              return RowCodec.decode(layout, row).describe(layout.keyPositions());
            })
        .orElse("under the key 0x" + key);
  }

  /** Empty if the table was dropped or is damaged. The catalog's checks report the damage. */
  public <T> Optional<T> ifReadable(Function<TenantView, @Nullable T> work) {
    return window.read(
        view -> {
          try {
            return Optional.ofNullable(work.apply(view));
          } catch (VarveException failure) {
            if (failure.code() != ErrorCode.NOT_FOUND && failure.code() != ErrorCode.CORRUPT) {
              throw failure;
            }
            return Optional.empty();
          }
        });
  }
}
