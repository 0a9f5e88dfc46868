package dev.varve.records.internal;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.error.spi.WriteLimit;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.TableRef;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A write batch that has been validated against its tables' schemas and the transaction limits. */
final class PreparedBatch {
  private final Map<TableRef, TableBinding> tables = new HashMap<>();
  private final List<PreparedStep> conditions = new ArrayList<>();
  private final Map<TypedKey, PreparedStep> writes = new LinkedHashMap<>();

  /** The writes in order. They are needed only if one depends on the stored rows. */
  private final List<Consumer<BatchResolver>> sequence = new ArrayList<>();

  private final List<PreparedStep> updates = new ArrayList<>();
  private boolean needsResolving;
  private long size;

  private PreparedBatch(Map<TypedKey, PreparedStep> writes, long size) {
    this.writes.putAll(writes);
    this.size = size;
  }

  PreparedBatch(
      WriteBatch batch, Map<String, ClientSchema> clients, Function<TableRef, TableBinding> bind) {
    checkCount(batch.steps().stream().filter(PreparedStep::isWrite).count());
    int written = 0;
    for (WriteBatch.Step step : batch.steps()) {
      TableBinding table =
          tables.computeIfAbsent(
              new TableRef(step.table(), batch.pins().get(step.table()), clients.get(step.table())),
              bind);
      needsResolving |= dependsOnRows(step);
      PreparedStep prepared;
      if (step.kind() == WriteBatch.Step.Kind.DELETE_WHERE) {
        FilterDeleteStep delete = FilterDeleteStep.of(step, ++written, table);
        sequence.add(resolver -> resolver.add(delete));
        continue;
      } else if (PreparedStep.isWrite(step)) {
        prepared = PreparedStep.of(step, ++written, table);
        sequence.add(resolver -> resolver.add(prepared));
        writes.merge(prepared.typedKey(), prepared, (earlier, later) -> later.after(earlier));
      } else {
        prepared = PreparedStep.of(step, conditions.size() + 1, table);
        conditions.add(prepared);
      }
      size =
          checkSize(
              size
                  + (prepared.image() == null
                      ? prepared.typedKey().key().length() + Hash.LENGTH
                      : prepared.image().size()));
    }
  }

  private static boolean dependsOnRows(WriteBatch.Step step) {
    return switch (step.kind()) {
      case INSERT, UPDATE, DELETE_WHERE -> true;
      default -> false;
    };
  }

  /** The batch's writes as plain puts and deletes, given the rows in this view. */
  PreparedBatch resolve(TenantView view, long sizeWithReads) {
    if (!needsResolving) {
      return this;
    }
    BatchResolver resolver = new BatchResolver(view, sizeWithReads);
    sequence.forEach(step -> step.accept(resolver));
    checkCount(resolver.writes().size());
    PreparedBatch resolved = new PreparedBatch(resolver.writes(), resolver.size());
    resolved.updates.addAll(resolver.updates());
    view.getAll(resolved.reads());
    return resolved;
  }

  /** A batch of the writes that pass a test. */
  PreparedBatch keeping(Predicate<PreparedStep> test) {
    PreparedBatch kept = new PreparedBatch(writes, size);
    kept.writes.values().removeIf(test.negate());
    return kept;
  }

  /** In a batch that has been resolved, each update with the row that it left. */
  List<PreparedStep> updates() {
    return updates;
  }

  /** If the batch has one write, which stores a row: that row as its writer reads it. */
  @Nullable Row onlyRow() {
    PreparedStep only = writes.size() == 1 ? writes.values().iterator().next() : null;
    return only == null || only.image() == null
        ? null
        : only.image().values().project(only.table().pin().forWriting());
  }

  static void checkCount(long writes) {
    if (WriteLimit.isExceededBy(writes)) {
      throw Errors.tooLarge(
          "commit the transaction",
          "it is past the limit of " + WriteLimit.text() + " writes",
          "Split it");
    }
  }

  static long checkSize(long bytes) {
    if (bytes > VarveLimits.TRANSACTION_BYTES) {
      throw Errors.tooLarge(
          "commit the transaction",
          "its rows, keys, index entries and reads are past the limit of 4 MiB",
          "Split it");
    }
    return bytes;
  }

  /**
   * Whether the tables that the batch was validated against still match what {@code bind} returns.
   */
  boolean holdsFor(Function<TableRef, TableBinding> bind) {
    return tables.entrySet().stream()
        .allMatch(table -> table.getValue().matches(bind.apply(table.getKey()).values()));
  }

  List<PreparedStep> conditions() {
    return conditions;
  }

  /** The last write to each row. */
  List<PreparedStep> writes() {
    return List.copyOf(writes.values());
  }

  long size() {
    return size;
  }

  /**
   * The keys that the commit will read, for prefetching. It may read more if a put keeps values of
   * the existing row.
   */
  List<TypedKey> reads() {
    List<TypedKey> slots = new ArrayList<>(writes.keySet());
    for (TableBinding table : tables.values()) {
      slots.addAll(table.slots());
      slots.add(Keyspace.queue(table.name()));
    }
    conditions.forEach(condition -> slots.add(condition.typedKey()));
    for (PreparedStep write : writes.values()) {
      if (write.image() != null) {
        write.image().entries().stream()
            .filter(IndexEntry::exclusive)
            .forEach(entry -> slots.add(entry.typedKey()));
      }
    }
    return slots;
  }
}
