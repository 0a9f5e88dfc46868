package dev.varve.audit.internal;

import dev.varve.catalog.internal.GenerationColumns;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.records.internal.ComparedTables;
import dev.varve.records.internal.PrivateTable;
import dev.varve.records.internal.RowStamp;
import dev.varve.records.internal.WrittenRow;
import dev.varve.records.spi.TableRef;
import dev.varve.storage.internal.Keyspace;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A tenant's {@code private} and {@code versions} tables, as a check found them when it began. */
final class CheckedPrivateTables {
  private final ComparedTables generations;
  private final Map<String, PrivateTable> byName = new TreeMap<>();

  CheckedPrivateTables(LedgerWindow window, TableStateReader reader, ComparedTables generations) {
    this.generations = generations;
    window
        .tenant()
        .reader()
        .walk(Keyspace.Family.TABLE.all())
        .map(item -> Keyspace.nameIn(item.typedKey()))
        .forEach(
            name ->
                generations
                    .ifReadable(view -> new PrivateTable(view, reader, new TableRef(name, null)))
                    .filter(table -> table.level().hidesKeys())
                    .ifPresent(table -> byName.put(name, table)));
  }

  Collection<PrivateTable> all() {
    return byName.values();
  }

  /**
   * The table that an entry wrote to; null if it is not one of these, or was dropped afterwards.
   */
  @Nullable PrivateTable writtenBy(String name, long seq) {
    return generations.wasDroppedAfter(name, seq) ? null : byName.get(name);
  }

  /** Whether a stored row is what its stamp's digest covers; empty if its generation was pruned. */
  Optional<Boolean> matches(PrivateTable table, Bytes row, RowStamp stamp, boolean deletes) {
    long generation = WrittenRow.generation(row);
    GenerationColumns columns = generations.columns(table.state().name(), generation);
    if (columns != null && WrittenRow.of(columns, row).matches(stamp, deletes)) {
      return Optional.of(true);
    }
    return columns == null || !columns.exact() ? Optional.empty() : Optional.of(false);
  }
}
