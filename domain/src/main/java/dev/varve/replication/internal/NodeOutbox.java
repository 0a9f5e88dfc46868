package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.rollout.internal.RowEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Stores a node's own events until they have been read back from the stream and processed. An
 * event's id is the run that made it and an increasing number. Each start of a process is a new
 * run, so a file that was copied or restored never repeats an id.
 */
final class NodeOutbox {
  private static final Pattern ID = Pattern.compile("(.+)/(\\d{1,18})");

  /** An event with its bytes, which are the same whenever it is sent. */
  record OutgoingEvent(long number, String id, Bytes event) {}

  private record OutboxEntry(Bytes index, String id, Bytes event) {
    static OutboxEntry decode(byte[] stored) {
      ByteReader in = ByteReader.checksummed(stored, "an outgoing event");
      return new OutboxEntry(Bytes.wrap(in.bytes()), in.text(), Bytes.wrap(in.rest()));
    }
  }

  private final NodeStateStore nodeStateStore;

  NodeOutbox(NodeStateStore nodeStateStore) {
    this.nodeStateStore = nodeStateStore;
  }

  static boolean isId(String text) {
    return ID.matcher(text).matches();
  }

  private static long numberIn(String id) {
    return Long.parseLong(id.substring(id.lastIndexOf('/') + 1));
  }

  private static byte[] seenKey(String id) {
    return NodeKeys.seen(id.substring(0, id.lastIndexOf('/')));
  }

  /** A run's events first reach the stream in order, so its highest number stands for them all. */
  boolean hasSeen(String id) {
    return numberIn(id) <= NodeKeys.count(nodeStateStore, seenKey(id));
  }

  /**
   * Marks an id as seen. This node's events of the same run that the id skips were lost in an
   * accepted gap and will never be read back, so they are removed.
   */
  void markSeen(String id) {
    String run = id.substring(0, id.lastIndexOf('/'));
    long next = NodeKeys.count(nodeStateStore, seenKey(id)) + 1;
    if (next < numberIn(id)) {
      List<String> passed = new ArrayList<>();
      nodeStateStore.scan(
          NodeKeys.outbox(next),
          NodeKeys.outbox(numberIn(id)),
          (key, value) -> passed.add(OutboxEntry.decode(value).id));
      passed.stream().filter(own -> own.equals(run + "/" + numberIn(own))).forEach(this::remove);
    }
    NodeKeys.setCount(nodeStateStore, seenKey(id), numberIn(id));
  }

  /** Adds the event that {@code make} gives for the next id. */
  void add(String run, int table, Bytes row, Function<String, RowEvent> make) {
    long number = NodeKeys.count(nodeStateStore, NodeKeys.LAST_EVENT) + 1;
    RowEvent event =
        make.apply(run + "/" + NodeKeys.setCount(nodeStateStore, NodeKeys.LAST_EVENT, number));
    store(table, row, event);
  }

  private void store(int table, Bytes row, RowEvent event) {
    long number = numberIn(event.id());
    byte[] index = new ByteWriter().raw(NodeKeys.inFlight(table, row)).fixed(number).toBytes();
    byte[] stored =
        event.encode(new ByteWriter().bytes(index).text(event.id())).toChecksummedBytes();
    nodeStateStore.put(index, NodeKeys.outbox(number));
    nodeStateStore.put(NodeKeys.outbox(number), stored);
  }

  /** Removes the event if it is here, and tells whether it was. */
  boolean remove(String id) {
    byte[] key = NodeKeys.outbox(numberIn(id));
    byte[] stored = nodeStateStore.get(key);
    OutboxEntry own = stored == null ? null : OutboxEntry.decode(stored);
    if (own == null || !own.id.equals(id)) {
      return false;
    }
    nodeStateStore.delete(key);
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
    return listedUnder(NodeKeys.inFlight(table, row)).stream().map(this::at).toList();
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
