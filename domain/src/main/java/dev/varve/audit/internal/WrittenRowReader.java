package dev.varve.audit.internal;

import dev.varve.catalog.internal.GenerationColumns;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.ledger.internal.PrivateWrite;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.records.internal.PrivateTable;
import dev.varve.records.internal.RowStamp;
import dev.varve.records.internal.WrittenRow;
import dev.varve.schema.Fingerprint;
import dev.varve.storage.internal.TenantView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a table's stored rows in the columns that wrote them, in one snapshot. */
final class WrittenRowReader {
  private final TenantView view;
  private final TableStateReader tables;
  private final String table;
  private final Map<Long, Optional<GenerationColumns>> byGeneration = new HashMap<>();

  WrittenRowReader(TenantView view, TableStateReader tables, PrivateTable table) {
    this.view = view;
    this.tables = tables;
    this.table = table.state().name();
  }

  /** Null if pruning has lost those columns. The entry that wrote the row must not have expired. */
  @Nullable WrittenRow read(Bytes row, boolean deletes) {
    RowStamp stamp = RowStamp.required(row);
    return byGeneration
        .computeIfAbsent(WrittenRow.generation(row), generation -> columns(generation, stamp.seq()))
        .map(columns -> WrittenRow.of(columns, row))
        .filter(written -> written.columns().exact() || written.matches(stamp, deletes))
        .orElse(null);
  }

  private Optional<GenerationColumns> columns(long generation, long seq) {
    return Optional.ofNullable(GenerationColumns.read(view, tables, table, generation, null))
        .or(
            () ->
                PrivateWrite.in(
                        new RecordedChange(
                            new LedgerEntryReader(view).getSome(List.of(seq)).get(0)))
                    .stream()
                    .filter(write -> write.table().equals(table))
                    .findFirst()
                    .map(write -> Fingerprint.parse(write.fingerprint()))
                    .map(
                        recorded ->
                            GenerationColumns.read(view, tables, table, generation, recorded)));
  }
}
