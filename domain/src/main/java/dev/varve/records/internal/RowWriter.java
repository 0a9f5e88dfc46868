package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.TableState;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ports.store.StoreLimits;
import dev.varve.records.WriteResult;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies a prepared batch inside a commit: its rows, index entries and ledger entry. */
final class RowWriter {
  private record UniqueKeyClaim(PreparedStep step, IndexEntry entry) {}

  private final CommitContext commit;
  private final WritableTenantView keys;
  private final List<UniqueKeyClaim> claims = new ArrayList<>();
  private final WritesPayload payload = new WritesPayload();
  private final PrivateRowWriter privateRows;

  RowWriter(CommitContext commit) {
    this.commit = commit;
    keys = commit.keys();
    privateRows = new PrivateRowWriter(commit, payload);
  }

  /** Writes what a caller has asked for directly. No event that is parked by now will undo it. */
  WriteResult write(PreparedBatch batch) {
    return write(batch, new LaterWrites(commit, batch.writes()));
  }

  /** Writes the rows of events, whose order their queue keeps. */
  WriteResult writeEvents(PreparedBatch batch) {
    return write(batch, new LaterWrites(commit, List.of()));
  }

  private WriteResult write(PreparedBatch batch, LaterWrites laterWrites) {
    batch.writes().forEach(step -> write(step, laterWrites));
    // Unique keys are claimed after all old entries are deleted, so that two rows can swap values.
    keys.getAll(claims.stream().map(claim -> claim.entry.typedKey()).toList());
    claims.forEach(this::claim);
    batch.conditions().forEach(privateRows::mention);
    privateRows.storeVersions();
    return payload.record(commit);
  }

  private void write(PreparedStep step, LaterWrites laterWrites) {
    RowValues old = step.stored(keys);
    RowImage image = step.image() == null ? null : step.imageOver(old);
    laterWrites.record(step, old, image == null ? null : image.values());
    updateIndexes(step, old, image);
    if (step.table().layout().audit().hidesKeys()) {
      privateRows.write(step, image);
    } else if (image != null) {
      keys.put(step.typedKey(), image.stored().array());
      payload.put(step, image.hash());
    } else if (old != null) {
      keys.delete(step.typedKey());
      payload.delete(step);
    }
  }

  /** Deletes a row and its index entries. The caller records the ledger entry. */
  void erase(PreparedStep step) {
    updateIndexes(step, step.stored(keys), null);
    keys.delete(step.typedKey());
  }

  private void updateIndexes(PreparedStep step, @Nullable RowValues old, @Nullable RowImage image) {
    List<RowLayout.LiveIndex> indexes = step.table().layout().indexes();
    for (int i = 0; i < indexes.size(); i++) {
      IndexEntry before =
          old == null ? null : IndexEntry.of(step.table().state(), indexes.get(i), old, step.key());
      reindex(step, before, image == null ? null : image.entries().get(i));
    }
  }

  private void reindex(PreparedStep step, @Nullable IndexEntry before, @Nullable IndexEntry after) {
    if (before != null && before.index().state() == RowLayout.IndexState.BUILDING) {
      // The backfill may not have reached this row, and then the entry is absent or another row's.
      boolean storable = before.typedKey().key().length() < StoreLimits.KEY_BYTES - 64;
      if (storable && (!before.exclusive() || step.key().equals(keys.get(before.typedKey())))) {
        keys.delete(before.typedKey());
      }
    } else if (before != null) {
      if (before.equals(after)) {
        return;
      }
      keys.delete(before.typedKey());
    }
    if (after != null && after.exclusive()) {
      claims.add(new UniqueKeyClaim(step, after));
    } else if (after != null) {
      keys.put(after.typedKey(), step.key().array());
    }
  }

  private void claim(UniqueKeyClaim claim) {
    Bytes holder = keys.get(claim.entry.typedKey());
    if (holder != null) {
      TableBinding table = claim.step.table();
      String index = claim.entry.index().name();
      String other = describeRow(keys, table.state(), holder);
      throw claim
          .step
          .refusal(
              new InvalidValueException(
                  ErrorCode.ALREADY_EXISTS,
                  "the row " + other + " has the same values in unique index " + index,
                  "Change one of the two"))
          .with("index", index);
    }
    keys.put(claim.entry.typedKey(), claim.step.key().array());
  }

  /** The key, for a message, of the row that an index entry points to. */
  static String describeRow(TenantView view, TableState table, Bytes key) {
    return indexedRow(view, table, key).describeUnlessPrivate(table.live());
  }

  /** The row that an index entry points to. */
  static RowValues indexedRow(TenantView view, TableState table, Bytes key) {
    Bytes stored = view.get(Keyspace.rows(table.id()).plus(key));
    if (stored == null) {
      throw danglingEntry(table);
    }
    return RowCodec.decode(table.live(), stored);
  }

  static VarveException danglingEntry(TableState table) {
    return Errors.corrupt("read table " + table.name(), "an index points to a row that is missing");
  }
}
