package dev.varve.rollout.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.rollout.Reason;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Looks up one table's parked events by row or in order, during a transaction that only reads. */
public final class ParkedRows {
  /** A parked event, with the first reason why it is parked. */
  public record ParkedWrite(String id, Reason.Kind reason, Instant parkedAt) {
    private static ParkedWrite of(ParkedEvent event) {
      return new ParkedWrite(event.event().id(), event.reasons().get(0).kind(), event.parkedAt());
    }
  }

  private static final int MOST_FOR_ROW = 100;

  private final QueueStorage storage;
  private final ParkedEventQueue queue;
  private final String table;

  public ParkedRows(EventTarget target, String table) {
    this.table = table;
    storage = target.queueStorage();
    queue = new ParkedEventQueue(target, table);
  }

  /** Whether the schema has changed since the last replay, so that reasons may be out of date. */
  public boolean isReplayDue() {
    return queue.isReplayDue();
  }

  public List<ParkedWrite> oldest(int most) {
    return queue.after(0, most).stream().map(ParkedWrite::of).toList();
  }

  /** Of the row's first events, those that were parked for want of a table or a column. */
  public List<RowEvent> awaitingSchema(Bytes identity) {
    Set<Reason.Kind> missing = Set.of(Reason.Kind.MISSING_TABLE, Reason.Kind.MISSING_COLUMN);
    return storage
        .scan(Keyspace.waiting(table, Hash.of(identity.array())).prefixSpan(), MOST_FOR_ROW)
        .items()
        .stream()
        .map(queue::pointedToBy)
        .filter(parked -> parked.reasons().stream().map(Reason::kind).anyMatch(missing::contains))
        .map(ParkedEvent::event)
        .toList();
  }

  /** The first event that may be for the row with this {@link TargetTable#identify identity}. */
  public @Nullable ParkedWrite firstFor(Bytes identity) {
    if (queue.size() == 0) {
      return null;
    }
    for (Hash row : List.of(Hash.of(identity.array()), EventSchemaMatch.ANY_ROW)) {
      for (ScanPage.Item item :
          storage.scan(Keyspace.waiting(table, row).prefixSpan(), 1).items()) {
        return ParkedWrite.of(queue.pointedToBy(item));
      }
    }
    return null;
  }
}
