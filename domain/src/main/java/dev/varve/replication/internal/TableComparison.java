package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.replication.internal.ComparedTable.NotComparableException;
import dev.varve.replication.internal.PeerChannel.PacketKind;
import dev.varve.replication.internal.RangeSummary.RangePart;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Compares one table with a peer's, a small step at a time. It asks for the digests of a range's
 * parts, and goes into each part that differs until it has single rows. Both files keep changing
 * meanwhile, so those rows are only suspects, which a {@link SuspectHandler} then examines.
 */
final class TableComparison {
  private static final int PARTS = 32;

  /**
   * A range of this many rows is asked for row by row, or of eight times as many if most differ.
   */
  private static final int LISTED_ROWS = 128;

  private static final int KEYS_AT_ONCE = 500;
  private static final int MOST_REQUESTS = 8;

  /**
   * {@code INSERT OR REPLACE} deletes rows with no trigger, and a node takes a moment to see that.
   */
  private static final Duration REPLACE_DELAY = Duration.ofMillis(1_200);

  private record RangeRequest(RowKeyRange range, int mostParts) {}

  private static final RangeRequest WHOLE_TABLE = new RangeRequest(RowKeyRange.ALL, PARTS);

  final TableTally tally;
  private final SqliteReplica replica;
  private final RangeScanner scanner;
  private final PeerRequests requests;
  private final ComparedTable table;
  private final SuspectHandler handler;
  private final boolean hasUniqueIndex;
  private final Deque<RangeRequest> toAsk = new ArrayDeque<>();

  /** Work on the local file. Each is run until it returns true. */
  private final Deque<BooleanSupplier> toDo = new ArrayDeque<>();

  private final Deque<List<Object>> suspects = new ArrayDeque<>();
  private final long stampAtStart;
  private long fetchAt;
  private boolean hasSuspects;
  private int unanswered;

  TableComparison(
      SqliteReplica replica,
      RangeScanner scanner,
      PeerRequests requests,
      ComparedTable table,
      SuspectHandler handler,
      boolean hasUniqueIndex) {
    this.replica = replica;
    this.scanner = scanner;
    this.requests = requests;
    this.table = table;
    this.handler = handler;
    this.hasUniqueIndex = hasUniqueIndex;
    stampAtStart = scanner.currentStamp();
    tally = new TableTally(table.name());
    toAsk.add(WHOLE_TABLE);
    toDo.add(
        () -> {
          handler.extraSuspects(table).forEach(this::suspect);
          return true;
        });
  }

  boolean isDone() {
    return tally.skipped != null
        || tally.stoppedEarly
        || (toAsk.isEmpty() && toDo.isEmpty() && suspects.isEmpty() && unanswered == 0);
  }

  /** Returns false if it can only wait. */
  boolean step() {
    try {
      return !isDone() && (workLocally() || fetchSuspects() || askForRange());
    } catch (NotComparableException changed) {
      tally.skipped = changed.why;
      return true;
    }
  }

  private boolean workLocally() {
    if (toDo.isEmpty()) {
      return false;
    } else if (toDo.getFirst().getAsBoolean()) {
      toDo.removeFirst();
    }
    return true;
  }

  private boolean askForRange() {
    if (toAsk.isEmpty()
        || requests.size() >= MOST_REQUESTS
        || suspects.size() >= MOST_REQUESTS * KEYS_AT_ONCE) {
      return false;
    }
    RangeRequest next = toAsk.removeLast();
    ask(
        PacketKind.SUMMARIZE,
        next.range.encode(table.encode(new ByteWriter())).count(next.mostParts),
        in -> takeSummary(next, RangeSummary.decode(in)));
    return true;
  }

  private void ask(PacketKind kind, ByteWriter body, Consumer<ByteReader> answered) {
    unanswered++;
    requests.ask(
        kind,
        Bytes.of(body),
        in -> {
          unanswered--;
          answered.accept(in);
        },
        why -> tally.skipped = why);
  }

  /**
   * A file that nothing writes to is first summarized whole, just as the peer's was. The scanner
   * remembers that summary and answers the peer's own comparison with it, so the rows are read
   * once.
   */
  private void takeSummary(RangeRequest request, RangeSummary theirs) {
    if (!request.equals(WHOLE_TABLE) || scanner.currentStamp() != stampAtStart) {
      plan(request.range, theirs);
      return;
    }
    RangeScanner.RangeScan scan = scanner.scan(table, false, request.range, request.mostParts);
    toDo.add(
        () -> {
          RangeSummary ours = scan.advance();
          if (ours != null && !ours.hasSameRows(theirs.rows(), theirs.digest())) {
            plan(request.range, theirs);
          }
          return ours != null;
        });
  }

  private void plan(RowKeyRange range, RangeSummary theirs) {
    if (theirs.listsRows()) {
      toDo.add(rowComparison(range, theirs));
      return;
    }
    List<Object> after = range.after();
    for (int i = 0; i < theirs.parts().size(); i++) {
      RangePart part = theirs.parts().get(i);
      RowKeyRange inner =
          new RowKeyRange(after, i == theirs.parts().size() - 1 ? range.through() : part.lastKey());
      RangeScanner.RangeScan scan = scanner.scan(table, false, inner, 2);
      toDo.add(() -> comparePart(inner, part, scan.advance()));
      after = part.lastKey();
    }
  }

  private boolean comparePart(RowKeyRange range, RangePart theirs, @Nullable RangeSummary ours) {
    if (ours != null && !ours.hasSameRows(theirs.rows(), theirs.digest())) {
      int listed = 2 * ours.rows() < theirs.rows() ? 8 * LISTED_ROWS : LISTED_ROWS;
      toAsk.add(new RangeRequest(range, theirs.rows() <= listed ? 2 * listed : PARTS));
    }
    return ours != null;
  }

  /** Matches the peer's rows with the local ones, of which the range may have any number. */
  private BooleanSupplier rowComparison(RowKeyRange range, RangeSummary theirs) {
    Map<Bytes, RangePart> unmatched = new LinkedHashMap<>();
    Deque<RowKeyRange> rest = new ArrayDeque<>(List.of(range));
    return () ->
        replica.readTarget(
            target -> {
              WatchedTable watched = table.in(target, false);
              RowKeyRange page = rest.removeFirst();
              if (page.equals(range)) {
                theirs.parts().forEach(row -> unmatched.put(watched.identify(row.lastKey()), row));
              }
              List<RangePart> ours = new ArrayList<>();
              RangeScanner.eachRow(watched, table, page, ours::add);
              for (RangePart row : ours) {
                RangePart other = unmatched.remove(watched.identify(row.lastKey()));
                if (other == null || other.digest() != row.digest()) {
                  suspect(row.lastKey());
                }
              }
              if (RangeScanner.isFullPage(ours.size())) {
                rest.add(new RowKeyRange(ours.get(ours.size() - 1).lastKey(), range.through()));
                return false;
              }
              unmatched.values().forEach(row -> suspect(row.lastKey()));
              return true;
            });
  }

  private void suspect(List<Object> key) {
    if (!hasSuspects) {
      hasSuspects = true;
      fetchAt = replica.time.nanos() + (hasUniqueIndex ? REPLACE_DELAY.toNanos() : 0);
    }
    if (handler.writes() || suspects.size() < 100 * TableTally.MOST_LISTED) {
      suspects.add(key);
    }
  }

  /** Rows that swap unique values must be written together, so it waits for a full batch. */
  private boolean fetchSuspects() {
    boolean isBatch =
        suspects.size() >= KEYS_AT_ONCE
            || (!suspects.isEmpty() && toAsk.isEmpty() && unanswered == 0);
    if (!isBatch || requests.size() >= MOST_REQUESTS || replica.time.nanos() - fetchAt < 0) {
      return false;
    }
    List<List<Object>> keys = new ArrayList<>();
    while (!suspects.isEmpty() && keys.size() < KEYS_AT_ONCE) {
      keys.add(suspects.removeFirst());
    }
    ask(
        PacketKind.FETCH,
        table.encode(new ByteWriter()).flag(handler.writes()).list(keys, RowKeyRange::writeKey),
        in -> {
          RowStates theirs = RowStates.decode(in);
          suspects.addAll(keys.subList(theirs.rows().size(), keys.size()));
          toDo.add(() -> handle(keys.subList(0, theirs.rows().size()), theirs));
        });
    return true;
  }

  private boolean handle(List<List<Object>> keys, RowStates theirs) {
    handler.handle(table, keys, theirs, tally);
    tally.stoppedEarly = !handler.writes() && tally.different >= TableTally.MOST_LISTED;
    return true;
  }
}
