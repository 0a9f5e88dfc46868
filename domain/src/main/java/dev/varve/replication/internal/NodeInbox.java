package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.Reason;
import dev.varve.rollout.internal.EventApplier;
import dev.varve.rollout.internal.RowEvent;
import dev.varve.storage.internal.Keyspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Applies messages from the event stream to a node's file, and advances the node's stream position
 * in the same transaction.
 */
final class NodeInbox {
  /** The last message that a node has taken, and from which stream. */
  record StreamPosition(String stream, long number) {
    static @Nullable StreamPosition read(NodeStateStore nodeStateStore) {
      byte[] stored = nodeStateStore.get(NodeKeys.POSITION);
      ByteReader in =
          stored == null ? null : ByteReader.checksummed(stored, "a node's place in the stream");
      return in == null ? null : new StreamPosition(in.text(), in.count());
    }

    StreamPosition save(NodeStateStore nodeStateStore) {
      nodeStateStore.put(
          NodeKeys.POSITION, new ByteWriter().text(stream).count(number).toChecksummedBytes());
      return this;
    }
  }

  /** Tables that refused an event which fits their schema. */
  final Set<String> refused = new HashSet<>();

  /** Tables that have had an event, which may change what a retry of a refused one finds. */
  final Set<String> touchedTables = new HashSet<>();

  /** What an operator should hear of, once the transaction has committed. */
  final Set<String> warnings = new LinkedHashSet<>();

  private final NodeTarget target;
  private final NodeStateStore nodeStateStore;
  private final EventApplier applier;
  private long mismatches;
  private boolean progressed;

  NodeInbox(NodeTarget target) {
    this.target = target;
    nodeStateStore = target.file.notes();
    applier = new EventApplier(target);
  }

  /** Takes as many as there is room for. A message that is taken in part is read again. */
  NodeInbox take(List<EventBus.Message> messages) {
    StreamPosition at = Objects.requireNonNull(StreamPosition.read(nodeStateStore));
    for (EventBus.Message message : messages) {
      if (message.number() <= at.number) {
        continue;
      } else if (message.number() > at.number + 1 || !take(message)) {
        break;
      }
      at = new StreamPosition(at.stream, message.number());
    }
    at.save(nodeStateStore);
    if (mismatches > 0) {
      NodeKeys.setCount(
          nodeStateStore,
          NodeKeys.MISMATCHES,
          NodeKeys.count(nodeStateStore, NodeKeys.MISMATCHES) + mismatches);
    }
    return this;
  }

  private boolean take(EventBus.Message message) {
    List<RowEvent> events;
    try {
      events = eventsIn(message.body());
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.CORRUPT) {
        throw failure;
      }
      recordLoss("message " + message.number() + " of the stream is not one of Varve's", null);
      return true;
    }
    for (RowEvent event : events) {
      if (!target.hasSeen(event.id())) {
        if ((progressed && target.isFull()) || !take(event)) {
          return false;
        }
        progressed = true;
        nodeStateStore.clear(
            NodeKeys.pieces(event.id()), NodeKeys.past(NodeKeys.pieces(event.id())));
      }
    }
    return true;
  }

  private List<RowEvent> eventsIn(byte[] body) {
    ByteReader in = ByteReader.checksummed(body, "a message");
    int format = in.octet();
    if (format > EventFrames.FORMAT) {
      throw Errors.invalid(
          "read the stream",
          "a later Varve has sent a message of format " + format,
          "Upgrade Varve");
    }
    if (in.octet() == EventFrames.PIECE) {
      in = ByteReader.of(joined(in), "a large event");
    }
    List<RowEvent> events = new ArrayList<>();
    while (in.hasMore()) {
      events.add(RowEvent.decode(in));
      if (!NodeOutbox.isId(events.get(events.size() - 1).id())) {
        throw in.damaged();
      }
    }
    return events;
  }

  /** Keeps a piece, and returns its event if that is now whole, or else nothing. */
  private byte[] joined(ByteReader in) {
    String id = in.text();
    if (!NodeOutbox.isId(id) || target.hasSeen(id)) {
      return new byte[0];
    }
    // A sender that starts again may cut its event to another size.
    byte[] start = new ByteWriter().raw(NodeKeys.pieces(id)).count(in.count()).toBytes();
    long count = in.count();
    nodeStateStore.put(new ByteWriter().raw(start).fixed(in.count()).toBytes(), in.rest());
    ByteWriter whole = new ByteWriter();
    if (nodeStateStore.count(start, NodeKeys.past(start)) == count) {
      nodeStateStore.scan(
          start, NodeKeys.past(start), (key, piece) -> whole.raw(piece).length() >= 0);
    }
    return whole.toBytes();
  }

  private boolean take(RowEvent event) {
    boolean hasQueue = target.get(Keyspace.queue(event.table())) != null;
    if (target.options.excludes(event.table())
        || target.tables.inner().contains(event.table())
        || (!hasQueue && target.outbox.remove(event.id()))) {
      target.outbox.remove(event.id());
      target.markSeen(event.id());
      return true;
    }
    EventResult result = applier.take(event);
    if (result == null) {
      return false;
    }
    Reason first = result.reasons().isEmpty() ? null : result.reasons().get(0);
    boolean parked = result.outcome() == EventResult.Outcome.PARKED;
    if (result.outcome() == EventResult.Outcome.REJECTED) {
      target.markSeen(event.id());
      if (!target.outbox.remove(event.id())) {
        recordLoss("an event for " + event.table() + " was rejected (" + first + ")", event);
      }
    } else if (first != null && parked && first.kind() != Reason.Kind.WAITING) {
      mismatches += first.kind() == Reason.Kind.CONSTRAINT ? 0 : 1;
      warnings.add("Events for " + event.table() + " are being parked: " + describe(first) + ".");
    } else if (first != null && !parked) {
      warnings.add(
          "Events for " + event.table() + " are applied with a warning: " + describe(first) + ".");
    }
    if (first != null && first.kind() == Reason.Kind.CONSTRAINT) {
      refused.add(event.table());
    }
    touchedTables.add(event.table());
    return true;
  }

  /**
   * Describes a reason for the log. A type mismatch gives only its kind, since the detail quotes
   * row data.
   */
  private static String describe(Reason reason) {
    return reason.kind() == Reason.Kind.TYPE_MISMATCH ? "type_mismatch" : reason.toString();
  }

  private void recordLoss(String why, @Nullable RowEvent event) {
    target.recordLoss(why, event);
    warnings.add("Not applied, and listed in the file's table _varve_discarded: " + why + ".");
  }
}
