package dev.varve.records.internal;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Misfit;
import dev.varve.ledger.internal.Commit;
import dev.varve.ports.store.StoreLimits;
import dev.varve.records.WriteResult;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies a prepared batch inside a commit: its rows, index entries and ledger entry. */
final class RowWriter {
  private record Claim(PreparedStep step, IndexEntry entry) {}

  private final Commit commit;
  private final TenantWrite keys;
  private final List<Claim> claims = new ArrayList<>();
  private final WritesPayload payload = new WritesPayload();

  RowWriter(Commit commit) {
    this.commit = commit;
    keys = commit.keys();
  }

  WriteResult write(PreparedBatch batch) {

    batch.writes().forEach(this::write);
    // Unique keys are claimed after all old entries are deleted, so that two rows can swap values.
    keys.getAll(claims.stream().map(claim -> claim.entry.slot()).toList());
    claims.forEach(this::claim);
    return payload.record(commit);
  }

  private void write(PreparedStep step) {
    Values old = step.stored(keys);
    RowImage image = step.image() == null ? null : step.imageOver(old);
    List<Layout.LiveIndex> indexes = step.table().layout().indexes();
    for (int i = 0; i < indexes.size(); i++) {
      IndexEntry before =
          old == null ? null : IndexEntry.of(step.table().state(), indexes.get(i), old, step.key());
      reindex(step, before, image == null ? null : image.entries().get(i));
    }
    if (image != null) {
      keys.put(step.slot(), image.stored().array());
      payload.put(step, image.hash());
    } else if (old != null) {
      keys.delete(step.slot());
      payload.delete(step);
    }
  }

  private void reindex(PreparedStep step, @Nullable IndexEntry before, @Nullable IndexEntry after) {
    if (before != null && before.index().state() == Layout.IndexState.BUILDING) {
      // The backfill may not have reached this row, and then the entry is absent or another row's.
      boolean storable = before.slot().key().length() < StoreLimits.KEY_BYTES - 64;
      if (storable && (!before.exclusive() || step.key().equals(keys.get(before.slot())))) {
        keys.delete(before.slot());
      }
    } else if (before != null) {
      if (before.equals(after)) {
        return;
      }
      keys.delete(before.slot());
    }
    if (after != null && after.exclusive()) {
      claims.add(new Claim(step, after));
    } else if (after != null) {
      keys.put(after.slot(), step.key().array());
    }
  }

  private void claim(Claim claim) {
    Bytes holder = keys.get(claim.entry.slot());
    if (holder != null) {
      Binding table = claim.step.table();
      String index = claim.entry.index().name();
      String other = describeRow(keys, table.state(), holder);
      throw claim
          .step
          .refusal(
              new Misfit(
                  ErrorCode.ALREADY_EXISTS,
                  "the row " + other + " has the same values in unique index " + index,
                  "Change one of the two"))
          .with("index", index);
    }
    keys.put(claim.entry.slot(), claim.step.key().array());
  }

  /** The key, for a message, of the row that an index entry points to. */
  static String describeRow(TenantView view, TableState table, Bytes key) {
    Bytes stored = view.get(Keyspace.rows(table.id()).plus(key));
    if (stored == null) {
      throw danglingEntry(table);
    }
    return RowCodec.decode(table.live(), stored).describe(table.live().keyPositions());
  }

  static VarveException danglingEntry(TableState table) {
    return Errors.corrupt("read table " + table.name(), "an index points to a row that is missing");
  }
}
