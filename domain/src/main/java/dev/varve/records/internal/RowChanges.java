package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.TableState;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.TableRef;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one table's rows inside a commit, for a caller that applies many batches and
 * must continue when one is refused.
 */
public final class RowChanges {
  private final TenantView view;
  private final TableBinding table;

  /** Throws {@code not_found} unless the table exists. */
  public RowChanges(TenantView view, TableStateReader tables, String name) {
    this.view = view;
    table = TableBinding.read(view, tables, new TableRef(name, null));
  }

  public TableState state() {
    return table.state();
  }

  /** The row with a key whose values fit their columns; null if there is none. */
  public @Nullable Row read(List<Object> key) {
    RowLayout layout = table.layout();
    Bytes ordered =
        RowInput.key(layout.projection(), layout.columns().size(), key)
            .ordered(layout.keyPositions());
    RowValues values =
        ordered.length() - 2 * key.size() > VarveLimits.KEY_BYTES ? null : read(ordered);
    return values == null ? null : values.project(layout.projection());
  }

  /**
   * The direct writes to the row with this encoded key since the event at this position was parked.
   */
  public LaterWrites.Effect writtenSince(Bytes key, long position, Instant parkedAt) {
    return LaterWrites.since(view, state(), key, position, parkedAt);
  }

  private @Nullable RowValues read(Bytes key) {
    Bytes stored = view.get(table.rowSlot(key));
    return stored == null ? null : RowCodec.decode(table.layout(), stored);
  }

  /**
   * Writes the batch with its ledger entry, and returns about how many bytes that took. If it
   * throws a {@link InvalidValueException}, nothing was written.
   */
  public long write(CommitContext commit, WriteBatch batch) {
    PreparedBatch prepared;
    try {
      prepared = new PreparedBatch(batch, Map.of(), any -> table);
      checkUnique(prepared.writes());
    } catch (InvalidValueException refusal) {
      throw refusal;
    } catch (VarveException refusal) {
      if (refusal.code() != ErrorCode.INVALID_ARGUMENT && refusal.code() != ErrorCode.TOO_LARGE) {
        throw refusal;
      }
      throw new InvalidValueException(refusal.code(), refusal.getMessage(), "Correct the row");
    }
    new RowWriter(commit).writeEvents(prepared);
    return prepared.size();
  }

  /** {@link RowWriter} detects the same violations, but only after it has changed rows. */
  private void checkUnique(List<PreparedStep> writes) {
    Set<Bytes> rewritten = writes.stream().map(PreparedStep::key).collect(Collectors.toSet());
    Set<TypedKey> claimed = new HashSet<>();
    for (PreparedStep step : writes) {
      List<IndexEntry> entries =
          step.image() == null ? List.of() : step.imageOver(read(step.key())).entries();
      for (IndexEntry entry : entries) {
        Bytes holder = entry.exclusive() ? view.get(entry.typedKey()) : null;
        boolean held = holder != null && !rewritten.contains(holder);
        if (held || (entry.exclusive() && !claimed.add(entry.typedKey()))) {
          String other =
              holder == null
                  ? "another row"
                  : "the row " + RowWriter.describeRow(view, state(), holder);
          throw new InvalidValueException(
              ErrorCode.ALREADY_EXISTS,
              other + " has the same values in unique index " + entry.index().name(),
              "Change one of the two");
        }
      }
    }
  }
}
