package dev.varve.backup.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.backup.internal.BackupKeyFilter.PartitionMetadata;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.internal.FenceState;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.storage.internal.KeyEdit;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a consistent copy of one partition for a backup, although no snapshot may last five
 * seconds.
 *
 * <p>A small partition fits in one snapshot. For a large partition, writers copy each commit into a
 * journal while the keys are scanned over many snapshots. The scan, followed by the journal up to
 * some commit, gives exactly the partition as of that commit.
 */
final class PartitionDumper {
  private static final int SMALL_KEYS = 20_000;
  private static final int SMALL_BYTES = 2 * VarveLimits.MIB;
  private static final Duration LEASE = Duration.ofHours(1);
  private static final Duration RENEWAL = Duration.ofMinutes(5);

  private record FirstSnapshot(
      @Nullable PartitionMetadata metadata, List<Entry> entries, boolean whole) {}

  private record JournalEnd(PartitionMetadata metadata, long journaled) {}

  private record JournalEntry(long number, Hash hash) {}

  private final BackupStore backupStore;
  private final Partition partition;
  private final boolean wholeStore;
  private final long exportId;
  private Instant renewed = Instant.EPOCH;
  private @Nullable JournalEntry lastSeen;

  PartitionDumper(BackupStore backupStore, Partition partition, boolean wholeStore) {
    this.backupStore = backupStore;
    this.partition = partition;
    this.wholeStore = wholeStore;
    exportId = backupStore.nonce();
  }

  /**
   * Emits the edits that rebuild the partition, and returns its metadata. Emits nothing and returns
   * null if the partition does not exist.
   */
  @Nullable PartitionMetadata run(Consumer<KeyEdit> edits) {
    Consumer<KeyEdit> filtered =
        edit -> {
          if (BackupKeyFilter.isCopied(edit)) {
            edits.accept(edit);
          }
        };
    FirstSnapshot firstSnapshot = backupStore.read(this::readFirstSnapshot);
    if (firstSnapshot.metadata() == null || firstSnapshot.whole()) {
      firstSnapshot.entries().stream().map(KeyEdit::put).forEach(filtered);
      return firstSnapshot.metadata();
    }
    // The newest export takes over the journal, so an export that was killed blocks no other.
    backupStore.updateFenceState(partition, FenceState::withoutJournal);
    deleteJournal(Keyspace.Family.JOURNAL.all());
    renewed = backupStore.time().now();
    backupStore.updateFenceState(
        partition, fenceState -> fenceState.withJournal(exportId, renewed.plus(LEASE)));
    try {
      return readWithJournal(filtered);
    } finally {
      backupStore.updateFenceState(
          partition,
          fenceState ->
              fenceState.exportId() == exportId ? fenceState.withoutJournal() : fenceState);
      deleteJournal(Keyspace.journal(exportId).prefixSpan());
    }
  }

  private FirstSnapshot readFirstSnapshot(Snapshot snapshot) {
    PartitionMetadata metadata = PartitionMetadata.read(snapshot, partition, wholeStore);
    List<Entry> entries = new ArrayList<>();
    for (Space space : metadata == null ? List.<Space>of() : List.of(Space.values())) {
      Batch batch =
          snapshot.scan(new Scan(Range.all(partition, space), false, SMALL_KEYS, SMALL_BYTES));
      if (batch.isFull()) {
        return new FirstSnapshot(metadata, List.of(), false);
      }
      entries.addAll(batch.entries());
    }
    return new FirstSnapshot(metadata, entries, true);
  }

  private PartitionMetadata readWithJournal(Consumer<KeyEdit> edits) {
    for (Space space : Space.values()) {
      for (Range rest = Range.all(partition, space); rest != null; ) {
        Range range = rest;
        Batch batch = readWithoutRollback(snapshot -> BackupStore.batch(snapshot, range));
        batch.entries().stream().map(KeyEdit::put).forEach(edits);
        rest = batch.isFull() ? range.past(BackupStore.lastKey(batch), false) : null;
        renewLease();
      }
    }
    JournalEnd end = readWithoutRollback(this::end);
    backupStore.updateFenceState(
        partition,
        fenceState -> fenceState.exportId() == exportId ? fenceState.withoutJournal() : fenceState);
    long replayed = 0;
    KeySpan journal =
        Keyspace.journal(exportId)
            .prefixSpan()
            .before(Keyspace.journal(exportId, end.journaled()).key());
    for (Iterator<ScanPage.Item> commits = backupStore.reader(partition).walk(journal).iterator();
        commits.hasNext();
        replayed++) {
      KeyEdit.readAll(commits.next().value()).forEach(edits);
    }
    if (replayed != end.journaled() || !backupStore.read(this::hasLastSeen)) {
      throw journalLost();
    }
    return end.metadata();
  }

  /**
   * Reads from a new snapshot, and throws unless it has every commit that earlier snapshots had.
   * After a failover it may not, and the scan would mix two histories.
   */
  private <T> T readWithoutRollback(Function<Snapshot, T> work) {
    record Read<R>(R result, @Nullable JournalEntry newest) {}
    Read<T> read =
        backupStore.read(
            snapshot -> {
              TenantView view = new TenantView(partition, snapshot);
              Bytes head = view.get(Keyspace.HEAD);
              if (head == null
                  || FenceState.fromHead(head).exportId() != exportId
                  || !hasLastSeen(snapshot)) {
                throw journalLost();
              }
              long count = FenceState.fromHead(head).journalLength();
              return new Read<>(work.apply(snapshot), count == 0 ? null : entry(view, count - 1));
            });
    lastSeen = read.newest();
    return read.result();
  }

  private boolean hasLastSeen(Snapshot snapshot) {
    return lastSeen == null
        || lastSeen.equals(entry(new TenantView(partition, snapshot), lastSeen.number()));
  }

  private @Nullable JournalEntry entry(TenantView view, long number) {
    Bytes stored = view.get(Keyspace.journal(exportId, number));
    return stored == null ? null : new JournalEntry(number, Hash.of(stored.array()));
  }

  private JournalEnd end(Snapshot snapshot) {
    Bytes head = requireNonNull(new TenantView(partition, snapshot).get(Keyspace.HEAD));
    return new JournalEnd(
        requireNonNull(PartitionMetadata.read(snapshot, partition, wholeStore)),
        FenceState.fromHead(head).journalLength());
  }

  private void renewLease() {
    Instant now = backupStore.time().now();
    if (now.isAfter(renewed.plus(RENEWAL))) {
      backupStore.updateFenceState(
          partition,
          fenceState ->
              fenceState.exportId() == exportId
                  ? fenceState.withJournal(exportId, now.plus(LEASE))
                  : fenceState);
      renewed = now;
    }
  }

  private void deleteJournal(KeySpan journal) {
    for (boolean more = true; more; ) {
      more =
          backupStore.write(
              Set.of(partition),
              transaction -> {
                WritableTenantView keys = new WritableTenantView(partition, transaction);
                ScanPage batch =
                    keys.scan(journal, false, BackupStore.BATCH_KEYS, BackupStore.BATCH_BYTES);
                if (!batch.items().isEmpty()) {
                  keys.expire(journal.through(batch.lastKey()));
                }
                return batch.more();
              });
    }
  }

  private VarveException journalLost() {
    return Errors.cannot(
        ErrorCode.CONFLICT,
        "export " + PartitionLoader.describe(partition),
        "its changes could not be followed: it was deleted, another export of it began, this one stalled for an hour, the store failed over, or a write was too large to journal",
        "Export again");
  }
}
