package dev.varve.backup.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Transaction;
import dev.varve.storage.internal.KeyEdit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Copies a partition's keys to the target store, and deletes target keys that the source lacks. It
 * compares a batch at a time and writes only the differences. It saves no position: running it
 * again is how a copy resumes, and how it is verified.
 */
final class PartitionSynchronizer {
  /**
   * The last key that a batch covered, or null at the end of the key space, and whether the two
   * sides differed.
   */
  private record BatchOutcome(@Nullable Key last, boolean differed) {}

  private final @Nullable BackupStore source;
  private final PartitionLoader loader;

  /** A null source stands for an empty one. */
  PartitionSynchronizer(@Nullable BackupStore source, PartitionLoader loader) {
    this.source = source;
    this.loader = loader;
  }

  /**
   * With {@code verifying}, a batch that had to be written is compared again, and must then be
   * equal.
   */
  void run(boolean verifying, TransferMeter meter) {
    loader.clearDeferred();
    for (Space space : Space.values()) {
      for (Range rest = Range.all(loader.partition(), space); rest != null; ) {
        Range range = rest;
        Batch wanted =
            source == null
                ? new Scan(range, false, 1, 1).newBatch()
                : source.read(snapshot -> BackupStore.batch(snapshot, range));
        BatchOutcome outcome = loader.write(transaction -> reconcile(transaction, range, wanted));
        Range done = upTo(range, outcome.last());
        if (verifying && outcome.differed()) {
          verify(done, wanted);
        }
        for (Entry entry : wanted.entries()) {
          KeyEdit edit = KeyEdit.put(entry);
          if (done.contains(entry.key()) && BackupKeyFilter.isCopied(edit)) {
            loader.deferIfWrittenLast(edit);
            meter.add(edit);
          }
        }
        rest = outcome.last() == null ? null : range.past(outcome.last(), false);
      }
    }
  }

  private BatchOutcome reconcile(Transaction transaction, Range rest, Batch wanted) {
    Key last = wanted.isFull() ? BackupStore.lastKey(wanted) : null;
    Batch present = BackupStore.batch(transaction, upTo(rest, last));
    last = present.isFull() ? BackupStore.lastKey(present) : last;
    Range range = upTo(rest, last);
    Map<Bytes, KeyEdit> want = copiedEdits(wanted, range);
    Map<Bytes, KeyEdit> have = copiedEdits(present, range);
    List<KeyEdit> edits = new ArrayList<>();
    if (range.space() == Space.LOG && !want.entrySet().containsAll(have.entrySet())) {
      // Log keys can be removed only by range, and one range is far cheaper than many.
      transaction.expire(
          BackupStore.through(present.entries().get(0).key(), BackupStore.lastKey(present)));
      loader.apply(transaction, List.copyOf(want.values()));
      return new BatchOutcome(last, true);
    }
    have.keySet().stream()
        .filter(key -> !want.containsKey(key))
        .forEach(key -> edits.add(new KeyEdit(KeyEdit.Kind.DELETE, Space.STATE, key, Bytes.EMPTY)));
    want.values().stream().filter(edit -> !edit.equals(have.get(edit.key()))).forEach(edits::add);
    return new BatchOutcome(last, loader.apply(transaction, edits));
  }

  private void verify(Range range, Batch wanted) {
    Scan scan = new Scan(range, false, 3 * BackupStore.BATCH_KEYS, 3 * BackupStore.BATCH_BYTES);
    Batch present = loader.backupStore().read(snapshot -> snapshot.scan(scan));
    if (present.isFull() || !copiedEdits(present, range).equals(copiedEdits(wanted, range))) {
      throw Errors.cannot(
          ErrorCode.CORRUPT,
          "copy " + PartitionLoader.describe(loader.partition()),
          "the target does not hold what was just written to it",
          "Check its database, and copy again");
    }
  }

  private static Range upTo(Range rest, @Nullable Key last) {
    return last == null ? rest : BackupStore.through(rest.keyOf(rest.storedFrom()), last);
  }

  private static Map<Bytes, KeyEdit> copiedEdits(Batch batch, Range range) {
    Map<Bytes, KeyEdit> edits = new LinkedHashMap<>();
    batch.entries().stream()
        .filter(entry -> range.contains(entry.key()))
        .map(KeyEdit::put)
        .filter(edit -> BackupKeyFilter.isCopied(edit) && !BackupKeyFilter.isWrittenLast(edit))
        .forEach(edit -> edits.put(edit.key(), edit));
    return edits;
  }
}
