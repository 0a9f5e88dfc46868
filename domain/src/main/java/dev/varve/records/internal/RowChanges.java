package dev.varve.records.internal;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.Tables;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Limits;
import dev.varve.error.internal.Misfit;
import dev.varve.ledger.internal.Commit;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantView;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one table's rows inside a commit, for a caller that applies many batches and
 * must continue when one is refused.
 */
public final class RowChanges {
  private final TenantView view;
  private final Binding table;

  /** Throws {@code not_found} unless the table exists. */
  public RowChanges(TenantView view, Tables tables, String name) {
    this.view = view;
    table = Binding.read(view, tables, new TableRef(name, null));
  }

  public TableState state() {
    return table.state();
  }

  /** The row with a key whose values fit their columns; null if there is none. */
  public @Nullable Row read(List<Object> key) {
    Layout layout = table.layout();
    Bytes ordered =
        RowInput.key(layout.projection(), layout.columns().size(), key)
            .ordered(layout.keyPositions());
    Values values = ordered.length() - 2 * key.size() > Limits.KEY_BYTES ? null : read(ordered);
    return values == null ? null : values.project(layout.projection());
  }

  private @Nullable Values read(Bytes key) {
    Bytes stored = view.get(table.rowSlot(key));
    return stored == null ? null : RowCodec.decode(table.layout(), stored);
  }

  /**
   * Writes the batch with its ledger entry, and returns about how many bytes that took. If it
   * throws a {@link Misfit}, nothing was written.
   */
  public long write(Commit commit, WriteBatch batch) {
    PreparedBatch prepared;
    try {
      prepared = new PreparedBatch(batch, any -> table);
      checkUnique(prepared.writes());
    } catch (Misfit refusal) {
      throw refusal;
    } catch (VarveException refusal) {
      if (refusal.code() != ErrorCode.INVALID_ARGUMENT && refusal.code() != ErrorCode.TOO_LARGE) {
        throw refusal;
      }
      throw new Misfit(refusal.code(), refusal.getMessage(), "Correct the row");
    }
    new RowWriter(commit).write(prepared);
    return prepared.size();
  }

  /** {@link RowWriter} detects the same violations, but only after it has changed rows. */
  private void checkUnique(List<PreparedStep> writes) {
    Set<Bytes> rewritten = writes.stream().map(PreparedStep::key).collect(Collectors.toSet());
    Set<Slot> claimed = new HashSet<>();
    for (PreparedStep step : writes) {
      List<IndexEntry> entries =
          step.image() == null ? List.of() : step.imageOver(read(step.key())).entries();
      for (IndexEntry entry : entries) {
        Bytes holder = entry.exclusive() ? view.get(entry.slot()) : null;
        boolean held = holder != null && !rewritten.contains(holder);
        if (held || (entry.exclusive() && !claimed.add(entry.slot()))) {
          String other =
              holder == null
                  ? "another row"
                  : "the row " + RowWriter.describeRow(view, state(), holder);
          throw new Misfit(
              ErrorCode.ALREADY_EXISTS,
              other + " has the same values in unique index " + entry.index().name(),
              "Change one of the two");
        }
      }
    }
  }
}
