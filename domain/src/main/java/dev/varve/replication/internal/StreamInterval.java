package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.rollout.internal.RowEvent;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds the rows that the stream changes between two files' positions. Every other row is the same
 * at both positions, so it can be compared as of the earlier one.
 */
final class StreamInterval {
  private static final int MOST_MESSAGES = 2_000;

  /** The rows that a message changes. A piece of a large event may be for any. */
  private record ChangedRows(boolean any, Set<Bytes> rows) {}

  private final EventBus bus;
  private final Map<Long, ChangedRows> messages = new HashMap<>();
  private String table = "";

  StreamInterval(EventBus bus) {
    this.bus = bus;
  }

  /** Tests a row's identity. Every row passes if the interval is too long or cannot be read. */
  Predicate<Bytes> changedBetween(WatchedTable watched, long one, long other) {
    long first = Math.min(one, other) + 1;
    // The file that is further on may have taken part of its next message.
    long last = Math.min(Math.max(one, other) + 1, bus.extent().last());
    if (!table.equals(watched.found.name()) || messages.size() > MOST_MESSAGES) {
      table = watched.found.name();
      messages.clear();
    }
    Set<Bytes> changed = new HashSet<>();
    for (long number = first; number <= last; number++) {
      if (!messages.containsKey(number) && last - first < MOST_MESSAGES) {
        bus.read(number)
            .forEach(message -> messages.put(message.number(), rowsIn(watched, message)));
      }
      ChangedRows rows = messages.get(number);
      if (rows == null || rows.any) {
        return identity -> true;
      }
      changed.addAll(rows.rows);
    }
    return changed::contains;
  }

  private static ChangedRows rowsIn(WatchedTable table, EventBus.Message message) {
    EventFrames.FrameContents contents = EventFrames.contents(message.body());
    boolean any = contents.pieceOf() != null;
    Set<Bytes> rows = new HashSet<>();
    for (RowEvent event : contents.events()) {
      if (event.table().equals(table.found.name())) {
        List<Object> key =
            table.key().stream().map(table.cellsOf(event)::get).filter(Objects::nonNull).toList();
        if (key.size() == table.key().size()) {
          rows.add(table.identify(key));
        } else {
          any = true;
        }
      }
    }
    return new ChangedRows(any, rows);
  }
}
