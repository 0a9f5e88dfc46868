package dev.varve.records.internal;

import dev.varve.catalog.internal.BackfillProgress;
import dev.varve.catalog.internal.Chores;
import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.Projection;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableWriter;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.error.internal.Misfit;
import dev.varve.ledger.internal.Commit;
import dev.varve.ports.Observer;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantWrite;
import java.util.ArrayList;
import java.util.List;

/**
 * Applies a new schema to a table's existing rows, a batch at a time: checks each row against the
 * columns, and adds it to the indexes being built. A row that violates the schema rolls the change
 * back.
 */
public final class RowBackfill implements Chores.Backfill {
  private static final int BATCH_ENTRIES = 1_000;
  private static final int BATCH_BYTES = Limits.MIB / 2;

  private record Pending(IndexEntry entry, Values row, Bytes key) {}

  @Override
  public void runBatch(Commit commit, TableState table) {
    TenantWrite keys = commit.keys();
    BackfillProgress progress = BackfillProgress.read(keys, table.name());
    if (progress == null) {
      throw Errors.corrupt("backfill table " + table.name(), "its progress is missing");
    }
    List<Layout.LiveIndex> building =
        table.live().indexes().stream()
            .filter(index -> index.state() == Layout.IndexState.BUILDING)
            .toList();
    Span rows = Keyspace.rows(table.id()).below();
    Found batch =
        keys.scan(
            progress.rows() == 0 ? rows : rows.after(progress.lastKey()),
            false,
            BATCH_ENTRIES / Math.max(1, building.size()),
            BATCH_BYTES);
    try {
      index(keys, table, check(table, building, batch));
    } catch (Misfit obstacle) {
      new TableWriter(commit).takeBack(table, progress, obstacle.why());
      return;
    }
    commit.report(Observer.Activity.BACKFILLED_ROW, "", batch.items().size());
    if (batch.more()) {
      progress.after(batch.lastKey(), batch.items().size()).write(keys, table.name());
    } else {
      new TableWriter(commit).complete(table);
    }
  }

  private static List<Pending> check(
      TableState table, List<Layout.LiveIndex> building, Found batch) {
    Layout layout = table.live();
    List<Pending> entries = new ArrayList<>();
    for (Found.Item item : batch.items()) {
      Values row = RowCodec.decode(layout, item.value());
      for (Projection.Field field : layout.projection().fields()) {
        try {
          RowInput.fit(field.name(), field.column(), row.get(field.position()));
        } catch (Misfit misfit) {
          // The reason goes into the history and the ledger, so it names the row and not its value.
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
      for (Layout.LiveIndex index : building) {
        try {
          entries.add(new Pending(IndexEntry.checked(table, index, row, key), row, key));
        } catch (Misfit misfit) {
          throw obstacle(layout, row, "is too long for index " + index.name());
        }
      }
    }
    return entries;
  }

  private static void index(TenantWrite keys, TableState table, List<Pending> entries) {
    keys.getAll(
        entries.stream()
            .map(Pending::entry)
            .filter(IndexEntry::exclusive)
            .map(IndexEntry::slot)
            .toList());
    for (Pending pending : entries) {
      Bytes holder = pending.entry.exclusive() ? keys.get(pending.entry.slot()) : null;
      if (holder != null && !holder.equals(pending.key)) {
        throw obstacle(
            table.live(),
            pending.row,
            "and the row "
                + RowWriter.describeRow(keys, table, holder)
                + " have the same values in unique index "
                + pending.entry.index().name());
      }
      keys.put(pending.entry.slot(), pending.key.array());
    }
  }

  private static Misfit obstacle(Layout layout, Values row, String what) {
    return new Misfit("the row " + row.describe(layout.keyPositions()) + " " + what, "Correct it");
  }
}
