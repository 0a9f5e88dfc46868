package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns a batch's inserts, updates and deletes by filter into plain puts and deletes, inside the
 * commit. Each step sees the rows as the steps before it left them.
 */
final class BatchResolver {
  private final TenantView view;
  private final Map<TypedKey, PreparedStep> writes = new LinkedHashMap<>();
  private final List<PreparedStep> updates = new ArrayList<>();
  private long size;

  /** {@code size} is that of the batch before any row was read. */
  BatchResolver(TenantView view, long size) {
    this.view = view;
    this.size = size;
  }

  void add(PreparedStep step) {
    RowValues current = current(step);
    try {
      PreparedStep resolved =
          switch (step.step().kind()) {
            case INSERT -> insert(step, current);
            case UPDATE -> update(step, current);
            case PUT -> step.storing(step.imageOver(current));
            default -> step;
          };
      writes.put(step.typedKey(), resolved);
    } catch (InvalidValueException invalidValue) {
      throw step.refusal(invalidValue);
    }
  }

  private @Nullable RowValues current(PreparedStep step) {
    PreparedStep earlier = writes.get(step.typedKey());
    if (earlier == null) {
      return step.stored(view);
    }
    return earlier.image() == null ? null : earlier.image().values();
  }

  private static PreparedStep insert(PreparedStep step, @Nullable RowValues current) {
    if (current != null) {
      throw RowInput.keyTaken(step.describeKey());
    }
    return step.storing(step.imageOver(null));
  }

  private PreparedStep update(PreparedStep step, @Nullable RowValues current) {
    if (current == null) {
      throw new InvalidValueException(
          ErrorCode.NOT_FOUND, "there is none with the key " + step.describeKey(), "Check the key");
    }
    RowLayout layout = step.table().layout();
    RowUpdate update = requireNonNull(step.update());
    RowValues changed = update.applyTo(current, layout.keyPositions());
    LayoutRules.checkGiven(layout, update.fields(), changed);
    RowImage image = RowImage.of(step.table().state(), changed, step.key());
    size = PreparedBatch.checkSize(size + image.size());
    PreparedStep resolved = step.storing(image);
    updates.add(resolved);
    return resolved;
  }

  void add(FilterDeleteStep delete) {
    TableBinding table = delete.table();
    RowScan scan = RowScan.ofWholeRows(table, delete.predicate());
    for (RowScan.Position at = RowScan.Position.START; at != null; ) {
      RowScan.Progress progress =
          scan.step(
              view,
              at,
              row -> {
                // Only the key is kept, since the rows together may be far larger than a batch.
                PreparedStep step = delete.deleting(row.only(table.layout().keyPositions()));
                // A row that the batch has written is judged by its new values, below.
                if (writes.putIfAbsent(step.typedKey(), step) == null) {
                  PreparedBatch.checkCount(writes.size());
                  size = PreparedBatch.checkSize(size + step.key().length());
                }
              });
      size =
          PreparedBatch.checkSize(
              size + ReadSetValidator.EXAMINED_ROW_BYTES * (1 + progress.rowsExamined()));
      at = progress.next();
    }
    writes.replaceAll(
        (key, step) ->
            step.image() != null
                    && step.table().name().equals(table.name())
                    && delete.predicate().holds(step.image().values()::get)
                ? delete.deleting(step.values())
                : step);
  }

  /** The last write to each row. */
  Map<TypedKey, PreparedStep> writes() {
    return writes;
  }

  /** Each update, with the row that it left. */
  List<PreparedStep> updates() {
    return updates;
  }

  long size() {
    return size;
  }
}
