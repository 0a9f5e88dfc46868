package dev.varve.rollout.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.paging.spi.PageSize;
import dev.varve.rollout.Reason;
import dev.varve.rollout.spi.RolloutResults;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The parked events of one table, during one transaction: in arrival order, and indexed by the rows
 * that they are for. Which row an event is for depends on the schema, so the index is rebuilt after
 * each schema change, before any event is processed.
 */
final class ParkedEventQueue {
  private static final int BATCH = 200;
  private static final long ALL = Long.MAX_VALUE;

  private final EventTarget target;
  private final QueueStorage storage;
  private final String name;
  private long size;
  private long last;
  private long expired;
  private long expiredThrough;
  private long indexedThrough = ALL;
  private String indexedFor = "";
  private String replayedFor = "";

  ParkedEventQueue(EventTarget target, String name) {
    this.target = target;
    this.name = name;
    storage = target.queueStorage();
    Bytes stored = storage.get(Keyspace.queue(name));
    if (stored != null) {
      ByteReader in = ByteReader.checksummed(stored.array(), "the queue of table " + name);
      size = in.count();
      last = in.count();
      expired = in.count();
      expiredThrough = in.count();
      indexedThrough = in.count();
      indexedFor = in.text();
      replayedFor = in.text();
    }
  }

  /** The names of the tables that have parked events. */
  static List<String> tables(QueueStorage storage) {
    List<String> names = new ArrayList<>();
    for (KeySpan rest = Keyspace.Family.QUEUE.all(); ; ) {
      ScanPage page = storage.scan(rest, PageSize.MAX);
      page.items().forEach(item -> names.add(Keyspace.nameIn(item.typedKey())));
      if (!page.more()) {
        return names;
      }
      rest = rest.after(page.lastKey());
    }
  }

  private void save() {
    if (size == 0) {
      storage.delete(Keyspace.queue(name));
      return;
    }
    ByteWriter out = new ByteWriter().count(size).count(last).count(expired).count(expiredThrough);
    storage.put(
        Keyspace.queue(name),
        out.count(indexedThrough).text(indexedFor).text(replayedFor).toChecksummedBytes());
  }

  long size() {
    return size;
  }

  long expired() {
    return expired;
  }

  boolean isExpired(ParkedEvent event) {
    return event.seq() <= expiredThrough;
  }

  EventSchemaMatch match(RowEvent event) {
    return new EventSchemaMatch(event, target.table(name));
  }

  String revision() {
    TargetTable table = target.table(name);
    return table == null ? "none" : table.revision();
  }

  /** The next events after this sequence number; none at the end. */
  List<ParkedEvent> after(long seq) {
    return after(seq, BATCH);
  }

  List<ParkedEvent> after(long seq, int most) {
    KeySpan span = Keyspace.parked(name).prefixSpan().after(Keyspace.parked(name, seq).key());
    return size == 0
        ? List.of()
        : storage.scan(span, most).items().stream().map(this::decode).toList();
  }

  /**
   * Callers resume from an event's sequence number, so an event stored under the wrong key would
   * make them loop forever.
   */
  private ParkedEvent decode(ScanPage.Item item) {
    ParkedEvent event = ParkedEvent.decode(item.value());
    if (!Keyspace.parked(name, event.seq()).equals(item.typedKey())) {
      throw Errors.corrupt("read a parked event of table " + name, "its key is damaged");
    }
    return event;
  }

  /**
   * Rebuilds as much of the row index as the transaction has room for, and returns whether it is up
   * to date.
   */
  boolean reindex() {
    if (size == 0 || (indexedFor.equals(revision()) && indexedThrough == ALL)) {
      return true;
    } else if (!indexedFor.equals(revision())) {
      indexedFor = revision();
      indexedThrough = 0;
    }
    do {
      List<ParkedEvent> batch = after(indexedThrough);
      indexedThrough = batch.isEmpty() ? ALL : batch.get(batch.size() - 1).seq();
      for (ParkedEvent event : batch) {
        Set<Hash> rows = match(event.event()).rows();
        if (!rows.equals(event.rows())) {
          unindex(event);
          store(event.withRows(rows));
          if (target.isFull()) {
            indexedThrough = event.seq();
            break;
          }
        }
      }
    } while (indexedThrough != ALL && !target.isFull());
    save();
    return indexedThrough == ALL;
  }

  /** Why an event for these rows, with this sequence number, must wait; empty if it need not. */
  List<Reason> blocker(Set<Hash> rows, long seq) {
    if (size > 0) {
      for (Hash row : Stream.concat(rows.stream(), Stream.of(EventSchemaMatch.ANY_ROW)).toList()) {
        KeySpan earlier =
            Keyspace.waiting(name, row).prefixSpan().before(Keyspace.waiting(name, row, seq).key());
        for (ScanPage.Item first : storage.scan(earlier, 1).items()) {
          String id = ByteReader.checksummed(first.value().array(), "a parked event's row").text();
          String which = row.equals(EventSchemaMatch.ANY_ROW) ? "may be" : "is";
          String detail = "event " + Errors.quote(id) + " " + which + " for its row, and is parked";
          return List.of(new RolloutResults.ReasonValue(Reason.Kind.WAITING, detail));
        }
      }
    }
    return List.of();
  }

  /**
   * The event with this sequence number and those after it for the same row, if it is for just one.
   */
  List<ParkedEvent> sameRowFrom(long seq, int most) {
    List<ParkedEvent> found = new ArrayList<>();
    for (ParkedEvent first : after(seq - 1, 1)) {
      if (most > 0 && first.seq() == seq && first.rows().size() == 1) {
        Hash row = first.rows().iterator().next();
        KeySpan rest =
            Keyspace.waiting(name, row)
                .prefixSpan()
                .after(Keyspace.waiting(name, row, seq - 1).key());
        for (ScanPage.Item item : storage.scan(rest, most).items()) {
          found.add(pointedToBy(item));
        }
      }
    }
    return found;
  }

  /** The event that an entry of the row index stands for. */
  ParkedEvent pointedToBy(ScanPage.Item entry) {
    ByteReader in = ByteReader.checksummed(entry.value().array(), "a parked event's row");
    in.text();
    long seq = in.count();
    return after(seq - 1, 1).stream()
        .filter(event -> event.seq() == seq)
        .findAny()
        .orElseThrow(in::damaged);
  }

  /** The sequence number that the next event would get. */
  long end() {
    return last + 1;
  }

  void add(RowEvent event, Set<Hash> rows, List<Reason> reasons) {
    if (size == 0) {
      indexedFor = revision();
      replayedFor = revision();
      indexedThrough = ALL;
    }
    size++;
    store(new ParkedEvent(++last, event, target.now(), List.copyOf(reasons), 0, rows));
    save();
  }

  private void store(ParkedEvent event) {
    update(event);
    byte[] id = new ByteWriter().text(event.event().id()).count(event.seq()).toChecksummedBytes();
    event.rows().forEach(row -> storage.put(Keyspace.waiting(name, row, event.seq()), id));
  }

  void update(ParkedEvent event) {
    storage.put(Keyspace.parked(name, event.seq()), event.encode());
  }

  void remove(ParkedEvent event) {
    unindex(event);
    storage.delete(Keyspace.parked(name, event.seq()));
    size--;
    expired -= isExpired(event) ? 1 : 0;
    save();
    tidyUp();
  }

  /**
   * Lets the target forget the writes that followed a queue which is now empty. Returns whether
   * done.
   */
  boolean tidyUp() {
    return size > 0 || !target.forgetLaterWrites(name);
  }

  private void unindex(ParkedEvent event) {
    event.rows().forEach(row -> storage.delete(Keyspace.waiting(name, row, event.seq())));
  }

  /** Whether the schema, or the queue's head, has changed since the last whole replay. */
  boolean isReplayDue() {
    return size > 0 && !replayedFor.equals(revision());
  }

  /** Notes the revision under which every event has been tried; empty if one must be again. */
  void replayedFor(String revision) {
    replayedFor = revision;
    save();
  }

  /** The next few events that have waited too long and are not yet marked. */
  List<ParkedEvent> overdue(int most) {
    Duration ttl = target.policy().ttl();
    return after(expiredThrough, most).stream()
        .takeWhile(event -> Duration.between(event.parkedAt(), target.now()).compareTo(ttl) >= 0)
        .toList();
  }

  /** Marks some {@link #overdue} events, and returns them. */
  List<ParkedEvent> expire() {
    List<ParkedEvent> overdue = overdue(BATCH);
    if (!overdue.isEmpty()) {
      expired += overdue.size();
      expiredThrough = overdue.get(overdue.size() - 1).seq();
      save();
    }
    return overdue;
  }
}
