package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.rollout.internal.RowEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Stores a node's own events until they have been read back from the stream and processed. An
 * event's id is the run that made it and an increasing number. Each start of a process is a new
 * run, so a file that was copied or restored never repeats an id.
 */
final class NodeOutbox {
  private static final int MOST_DIGITS = 18;

  /** An event with its bytes, which are the same whenever it is sent. */
  record OutgoingEvent(long number, String id, Bytes event) {}

  private record OutboxEntry(Bytes index, String id, Bytes event) {
    static OutboxEntry decode(byte[] stored) {
      ByteReader in = ByteReader.checksummed(stored, "an outgoing event");
      return new OutboxEntry(Bytes.wrap(in.bytes()), in.text(), Bytes.wrap(in.rest()));
    }
  }

  private final NodeStateStore nodeStateStore;

  /** The highest numbers seen, by run. {@link #flush} stores those in {@code unsavedRuns}. */
  private final Map<String, Long> seen = new HashMap<>();

  private final Set<String> unsavedRuns = new HashSet<>();

  /** The last event's number, once this transaction has added one. */
  private long lastAdded;

  /** Null until it is needed. Removing events leaves it true. */
  private @Nullable Boolean mayHaveEvents;

  NodeOutbox(NodeStateStore nodeStateStore) {
    this.nodeStateStore = nodeStateStore;
  }

  static boolean isId(String text) {
    int digits = 0;
    while (digits < text.length() && isDigit(text.charAt(text.length() - 1 - digits))) {
      digits++;
    }
    int slash = text.length() - 1 - digits;
    return digits > 0 && digits <= MOST_DIGITS && slash > 0 && text.charAt(slash) == '/';
  }

  private static boolean isDigit(char character) {
    return character >= '0' && character <= '9';
  }

  private static long numberIn(String id) {
    return Long.parseLong(id.substring(id.lastIndexOf('/') + 1));
  }

  private static String runIn(String id) {
    return id.substring(0, id.lastIndexOf('/'));
  }

  /** The id that an event has when it is read a second time, for a table that was skipped. */
  static String rereadId(String id, String table) {
    return runIn(id) + "+" + Hash.of(table).toString().substring(0, 8) + "/" + numberIn(id);
  }

  private long highestSeen(String run) {
    return seen.computeIfAbsent(run, first -> NodeKeys.count(nodeStateStore, NodeKeys.seen(run)));
  }

  /** Stores the counters. A write transaction must call it before it commits. */
  void flush() {
    unsavedRuns.forEach(
        run -> NodeKeys.setCount(nodeStateStore, NodeKeys.seen(run), highestSeen(run)));
    unsavedRuns.clear();
    if (lastAdded > 0) {
      NodeKeys.setCount(nodeStateStore, NodeKeys.LAST_EVENT, lastAdded);
    }
  }

  private boolean isEmpty() {
    if (mayHaveEvents == null) {
      mayHaveEvents = !after(0, 1).isEmpty();
    }
    return !mayHaveEvents;
  }

  /** A run's events first reach the stream in order, so its highest number stands for them all. */
  boolean hasSeen(String id) {
    return numberIn(id) <= highestSeen(runIn(id));
  }

  /**
   * Marks an id as seen. This node's events of the same run that the id skips were lost in an
   * accepted gap and will never be read back, so they are removed.
   */
  void markSeen(String id) {
    String run = runIn(id);
    long next = highestSeen(run) + 1;
    if (next < numberIn(id)) {
      List<String> passed = new ArrayList<>();
      nodeStateStore.scan(
          NodeKeys.outbox(next),
          NodeKeys.outbox(numberIn(id)),
          (key, value) -> passed.add(OutboxEntry.decode(value).id));
      passed.stream().filter(own -> own.equals(run + "/" + numberIn(own))).forEach(this::remove);
    }
    seen.put(run, numberIn(id));
    unsavedRuns.add(run);
  }

  /** Adds the event that {@code make} gives for the next id. */
  void add(String run, int table, Bytes row, Function<String, RowEvent> make) {
    lastAdded =
        1 + (lastAdded > 0 ? lastAdded : NodeKeys.count(nodeStateStore, NodeKeys.LAST_EVENT));
    store(table, row, make.apply(run + "/" + lastAdded));
  }

  private void store(int table, Bytes row, RowEvent event) {
    long number = numberIn(event.id());
    byte[] index = new ByteWriter().raw(NodeKeys.inFlight(table, row)).fixed(number).toBytes();
    byte[] stored =
        event.encode(new ByteWriter().bytes(index).text(event.id())).toChecksummedBytes();
    mayHaveEvents = true;
    nodeStateStore.put(index, NodeKeys.outbox(number));
    nodeStateStore.put(NodeKeys.outbox(number), stored);
  }

  private @Nullable OutboxEntry find(String id) {
    byte[] stored = isEmpty() ? null : nodeStateStore.get(NodeKeys.outbox(numberIn(id)));
    OutboxEntry own = stored == null ? null : OutboxEntry.decode(stored);
    return own != null && own.id.equals(id) ? own : null;
  }

  boolean contains(String id) {
    return find(id) != null;
  }

  /** Removes the event if it is here, and tells whether it was. */
  boolean remove(String id) {
    OutboxEntry own = find(id);
    if (own == null) {
      return false;
    }
    nodeStateStore.delete(NodeKeys.outbox(numberIn(id)));
    nodeStateStore.delete(own.index.array());
    return true;
  }

  /** Lists a rebuilt table's events under their rows again, since its key may have another type. */
  void reindex(WatchedTable table) {
    for (byte[] place : listedUnder(NodeKeys.inFlight(table.tracked.id()))) {
      RowEvent event = at(place);
      List<Object> key =
          table.key().stream().map(table.cellsOf(event)::get).filter(Objects::nonNull).toList();
      if (key.size() == table.key().size()) {
        remove(event.id());
        store(table.tracked.id(), table.identify(key), event);
      }
    }
  }

  /** Those for one row, in order. */
  List<RowEvent> forRow(int table, Bytes row) {
    return isEmpty()
        ? List.of()
        : listedUnder(NodeKeys.inFlight(table, row)).stream().map(this::at).toList();
  }

  private List<byte[]> listedUnder(byte[] start) {
    List<byte[]> places = new ArrayList<>();
    nodeStateStore.scan(start, NodeKeys.past(start), (key, value) -> places.add(value));
    return places;
  }

  private RowEvent at(byte[] place) {
    Bytes event = OutboxEntry.decode(Objects.requireNonNull(nodeStateStore.get(place))).event;
    return RowEvent.decode(ByteReader.of(event.array(), "an outgoing event"));
  }

  /** The next ones after this number, until they pass this many bytes. */
  List<OutgoingEvent> after(long number, int bytes) {
    List<OutgoingEvent> found = new ArrayList<>();
    long[] room = {bytes};
    nodeStateStore.scan(
        NodeKeys.outbox(number + 1),
        NodeKeys.past(NodeKeys.OUTBOX),
        (key, value) -> {
          OutboxEntry entry = OutboxEntry.decode(value);
          found.add(new OutgoingEvent(numberIn(entry.id), entry.id, entry.event));
          room[0] -= value.length;
          return room[0] > 0;
        });
    return found;
  }

  long size() {
    return nodeStateStore.count(NodeKeys.OUTBOX, NodeKeys.past(NodeKeys.OUTBOX));
  }
}
