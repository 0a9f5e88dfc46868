package dev.varve.backup.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.backup.internal.Cargo.Closing;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.ledger.internal.Hold;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.tenancy.internal.Edit;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;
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
final class Dump {
  private static final int SMALL_KEYS = 20_000;
  private static final int SMALL_BYTES = 2 * Limits.MIB;
  private static final Duration LEASE = Duration.ofHours(1);
  private static final Duration RENEWAL = Duration.ofMinutes(5);

  private record Glance(@Nullable Closing closing, List<Entry> entries, boolean whole) {}

  private record End(Closing closing, long journaled) {}

  private record JournalEntry(long number, Hash hash) {}

  private final Site site;
  private final Partition partition;
  private final boolean wholeStore;
  private final long watch;
  private Instant renewed = Instant.EPOCH;
  private @Nullable JournalEntry lastSeen;

  Dump(Site site, Partition partition, boolean wholeStore) {
    this.site = site;
    this.partition = partition;
    this.wholeStore = wholeStore;
    watch = site.nonce();
  }

  /**
   * Emits the edits that rebuild the partition, and returns its metadata. Emits nothing and returns
   * null if the partition does not exist.
   */
  @Nullable Closing run(Consumer<Edit> edits) {
    Consumer<Edit> travelling =
        edit -> {
          if (Cargo.travels(edit)) {
            edits.accept(edit);
          }
        };
    Glance glance = site.read(this::glance);
    if (glance.closing() == null || glance.whole()) {
      glance.entries().stream().map(Edit::put).forEach(travelling);
      return glance.closing();
    }
    // The newest export takes over the journal, so an export that was killed blocks no other.
    site.hold(partition, Hold::unwatched);
    sweep(Keyspace.Family.JOURNAL.all());
    renewed = site.time().now();
    site.hold(partition, hold -> hold.watched(watch, renewed.plus(LEASE)));
    try {
      return watched(travelling);
    } finally {
      site.hold(partition, hold -> hold.watch() == watch ? hold.unwatched() : hold);
      sweep(Keyspace.journal(watch).below());
    }
  }

  private Glance glance(Snapshot snapshot) {
    Closing closing = Closing.read(snapshot, partition, wholeStore);
    List<Entry> entries = new ArrayList<>();
    for (Space space : closing == null ? List.<Space>of() : List.of(Space.values())) {
      Batch batch =
          snapshot.scan(new Scan(Range.all(partition, space), false, SMALL_KEYS, SMALL_BYTES));
      if (batch.isFull()) {
        return new Glance(closing, List.of(), false);
      }
      entries.addAll(batch.entries());
    }
    return new Glance(closing, entries, true);
  }

  private Closing watched(Consumer<Edit> edits) {
    for (Space space : Space.values()) {
      for (Range rest = Range.all(partition, space); rest != null; ) {
        Range range = rest;
        Batch batch = readOnward(snapshot -> Site.batch(snapshot, range));
        batch.entries().stream().map(Edit::put).forEach(edits);
        rest = batch.isFull() ? range.past(Site.lastKey(batch), false) : null;
        renew();
      }
    }
    End end = readOnward(this::end);
    site.hold(partition, hold -> hold.watch() == watch ? hold.unwatched() : hold);
    long replayed = 0;
    Span journal =
        Keyspace.journal(watch).below().before(Keyspace.journal(watch, end.journaled()).key());
    for (Iterator<Found.Item> commits = site.reader(partition).walk(journal).iterator();
        commits.hasNext();
        replayed++) {
      Edit.readAll(commits.next().value()).forEach(edits);
    }
    if (replayed != end.journaled() || !site.read(this::hasLastSeen)) {
      throw lost();
    }
    return end.closing();
  }

  /**
   * Reads from a new snapshot, and throws unless it has every commit that earlier snapshots had.
   * After a failover it may not, and the scan would mix two histories.
   */
  private <T> T readOnward(Function<Snapshot, T> work) {
    record Read<R>(R result, @Nullable JournalEntry newest) {}
    Read<T> read =
        site.read(
            snapshot -> {
              TenantView view = new TenantView(partition, snapshot);
              Bytes head = view.get(Keyspace.HEAD);
              if (head == null || Hold.in(head).watch() != watch || !hasLastSeen(snapshot)) {
                throw lost();
              }
              long count = Hold.in(head).journaled();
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
    Bytes stored = view.get(Keyspace.journal(watch, number));
    return stored == null ? null : new JournalEntry(number, Hash.of(stored.array()));
  }

  private End end(Snapshot snapshot) {
    Bytes head = requireNonNull(new TenantView(partition, snapshot).get(Keyspace.HEAD));
    return new End(
        requireNonNull(Closing.read(snapshot, partition, wholeStore)), Hold.in(head).journaled());
  }

  private void renew() {
    Instant now = site.time().now();
    if (now.isAfter(renewed.plus(RENEWAL))) {
      site.hold(
          partition, hold -> hold.watch() == watch ? hold.watched(watch, now.plus(LEASE)) : hold);
      renewed = now;
    }
  }

  private void sweep(Span journal) {
    for (boolean more = true; more; ) {
      more =
          site.write(
              Set.of(partition),
              transaction -> {
                TenantWrite keys = new TenantWrite(partition, transaction);
                Found batch = keys.scan(journal, false, Site.BATCH_KEYS, Site.BATCH_BYTES);
                if (!batch.items().isEmpty()) {
                  keys.expire(journal.through(batch.lastKey()));
                }
                return batch.more();
              });
    }
  }

  private VarveException lost() {
    return Errors.cannot(
        ErrorCode.CONFLICT,
        "export " + Landing.describe(partition),
        "its changes could not be followed: it was deleted, another export of it began, this one stalled for an hour, the store failed over, or a write was too large to journal",
        "Export again");
  }
}
