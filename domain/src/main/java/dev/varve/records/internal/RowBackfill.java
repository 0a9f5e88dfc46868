package dev.varve.records.internal;

import dev.varve.catalog.internal.BackfillProgress;
import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.catalog.internal.TableMaintenance;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableStateWriter;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.Observer;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.internal.ExactConversion;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.WritableTenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Applies a new schema to a table's existing rows, a batch at a time: checks each row against the
 * columns, and adds it to the indexes being built. A row that violates the schema rolls the change
 * back.
 */
public final class RowBackfill implements TableMaintenance.Backfill {
  private static final int BATCH_ENTRIES = 1_000;
  private static final int BATCH_BYTES = VarveLimits.MIB / 2;

  private static final int ROWS_NAMED = 10;

  private record PendingEntry(IndexEntry entry, RowValues row, Bytes key) {}

  @Override
  public void runBatch(CommitContext commit, TableState table) {
    WritableTenantView keys = commit.keys();
    BackfillProgress progress = BackfillProgress.read(keys, table.name());
    if (progress == null) {
      throw Errors.corrupt("backfill table " + table.name(), "its progress is missing");
    }
    List<RowLayout.LiveIndex> building =
        table.live().indexes().stream()
            .filter(index -> index.state() == RowLayout.IndexState.BUILDING)
            .toList();
    KeySpan rows = Keyspace.rows(table.id()).prefixSpan();
    ScanPage batch =
        keys.scan(
            progress.rows() == 0 ? rows : rows.after(progress.lastKey()),
            false,
            BATCH_ENTRIES / Math.max(1, building.size()),
            BATCH_BYTES);
    try {
      index(keys, table, check(table, building, batch));
    } catch (InvalidValueException obstacle) {
      new TableStateWriter(commit).rollBack(table, progress, obstacle.why());
      return;
    }
    commit.report(Observer.Activity.BACKFILLED_ROW, "", batch.items().size());
    if (batch.more()) {
      progress.after(batch.lastKey(), batch.items().size()).write(keys, table.name());
    } else {
      new TableStateWriter(commit).complete(table);
    }
  }

  private static List<PendingEntry> check(
      TableState table, List<RowLayout.LiveIndex> building, ScanPage batch) {
    RowLayout layout = table.live();
    List<RowValues> rows =
        batch.items().stream().map(item -> RowCodec.decode(layout, item.value())).toList();
    layout.retyped().forEach(column -> checkConversion(layout, column, rows));
    List<PendingEntry> entries = new ArrayList<>();
    for (RowValues row : rows) {
      for (RowProjection.Field field : layout.projection().fields()) {
        try {
          RowInput.fit(field.name(), field.column(), row.get(field.position()));
        } catch (InvalidValueException invalidValue) {
          throw obstacle(
              layout,
              row,
              "does not fit column "
                  + field.name()
                  + " "
                  + field.column().type()
                  + (field.column().isNotNull() ? " not null" : ""));
        }
      }
      Bytes key = row.ordered(layout.keyPositions());
      for (RowLayout.LiveIndex index : building) {
        try {
          entries.add(new PendingEntry(IndexEntry.checked(table, index, row, key), row, key));
        } catch (InvalidValueException invalidValue) {
          throw obstacle(layout, row, "is too long for index " + index.name());
        }
      }
    }
    return entries;
  }

  private static void checkConversion(
      RowLayout layout, RowLayout.RetypedColumn retyped, List<RowValues> rows) {
    ColumnType from = layout.columns().get(retyped.previousPosition()).column().type();
    Column to = layout.columns().get(retyped.position()).column();
    List<RowValues> unfit = new ArrayList<>();
    for (RowValues row : rows) {
      Object old = row.get(retyped.previousPosition());
      if (old != null && ExactConversion.convert(old, from, to.type()) == null) {
        unfit.add(row);
      }
    }
    if (!unfit.isEmpty()) {
      throw new InvalidValueException(
          "column "
              + to.name()
              + " does not convert exactly from "
              + from
              + " to "
              + to.type()
              + " in "
              + name(layout, unfit),
          "Correct it");
    }
  }

  private static void index(WritableTenantView keys, TableState table, List<PendingEntry> entries) {
    keys.getAll(
        entries.stream()
            .map(PendingEntry::entry)
            .filter(IndexEntry::exclusive)
            .map(IndexEntry::typedKey)
            .toList());
    for (PendingEntry pending : entries) {
      Bytes holder = pending.entry.exclusive() ? keys.get(pending.entry.typedKey()) : null;
      if (holder != null && !holder.equals(pending.key)) {
        throw obstacle(
            table.live(),
            pending.row,
            "and "
                + name(table.live(), List.of(RowWriter.indexedRow(keys, table, holder)))
                + " have the same values in unique index "
                + pending.entry.index().name());
      }
      keys.put(pending.entry.typedKey(), pending.key.array());
    }
  }

  private static InvalidValueException obstacle(RowLayout layout, RowValues row, String what) {
    return new InvalidValueException(name(layout, List.of(row)) + " " + what, "Correct it");
  }

  /**
   * Names rows in the reason for a rollback. The reason goes into the history and the ledger, so it
   * has no values but their keys, and not even those of a private table.
   */
  private static String name(RowLayout layout, List<RowValues> rows) {
    String keys =
        rows.stream()
            .limit(ROWS_NAMED)
            .map(row -> row.describeUnlessPrivate(layout))
            .collect(Collectors.joining(", "));
    return (rows.size() == 1 ? "the row " : "the rows ")
        + keys
        + (rows.size() > ROWS_NAMED ? " and more" : "");
  }
}
