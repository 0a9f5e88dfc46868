package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.Reason;
import dev.varve.rollout.internal.EventApplier;
import dev.varve.rollout.internal.RowEvent;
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
  private @Nullable String rereadTable;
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
    EventBus.Message last = takeAfter(at.number, messages);
    if (last != null) {
      new StreamPosition(at.stream, last.number()).save(nodeStateStore);
      nodeStateStore.put(NodeKeys.LAST_MESSAGE, fingerprint(last));
    }
    return this;
  }

  /** Takes only the events of a table that was skipped when these messages were first read. */
  NodeInbox takeSkipped(SkippedEvents skipped, List<EventBus.Message> messages) {
    rereadTable = skipped.table();
    EventBus.Message last =
        takeAfter(
            skipped.first() - 1,
            messages.stream().filter(one -> one.number() <= skipped.last()).toList());
    if (last != null) {
      skipped.from(last.number() + 1).save(nodeStateStore);
    }
    return this;
  }

  /** Tells a message from another that has the same number. */
  static byte[] fingerprint(EventBus.Message message) {
    return new ByteWriter().fixed(message.number()).hash(Hash.of(message.body())).toBytes();
  }

  /** Returns the last message that was taken whole. */
  private EventBus.@Nullable Message takeAfter(long number, List<EventBus.Message> messages) {
    EventBus.Message last = null;
    for (EventBus.Message message : messages) {
      long next = 1 + (last == null ? number : last.number());
      if (message.number() > next || (message.number() == next && !take(message))) {
        break;
      } else if (message.number() == next) {
        last = message;
      }
    }
    if (mismatches > 0) {
      NodeKeys.add(nodeStateStore, NodeKeys.MISMATCHES, mismatches);
    }
    return last;
  }

  private boolean take(EventBus.Message message) {
    List<RowEvent> events;
    boolean inPieces;
    try {
      ByteReader in = EventFrames.open(message.body());
      inPieces = in.octet() == EventFrames.PIECE;
      events =
          EventFrames.events(
              inPieces ? ByteReader.of(joined(in, message.number()), "a large event") : in);
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.CORRUPT) {
        throw failure;
      } else if (rereadTable == null) {
        recordLoss("message " + message.number() + " of the stream is not one of Varve's", null);
      }
      return true;
    }
    Set<String> skipped = new HashSet<>();
    for (RowEvent sent : events) {
      RowEvent event =
          new RowEvent(idHere(sent.id()), sent.table(), sent.type(), sent.row(), sent.sender());
      if (target.hasSeen(event.id())) {
        continue;
      } else if (progressed && target.isFull()) {
        return false;
      } else if (rereadTable != null && !rereadTable.equals(event.table())) {
        target.markSeen(event.id());
      } else if (!take(event)) {
        return false;
      } else if (target.options.excludes(event.table()) && skipped.add(event.table())) {
        long first = inPieces ? NodeKeys.count(nodeStateStore, NodeKeys.pieces(event.id())) : 0;
        SkippedEvents.note(
            nodeStateStore, event.table(), first > 0 ? first : message.number(), message.number());
      }
      progressed = true;
      if (inPieces) {
        NodeKeys.clear(nodeStateStore, Bytes.wrap(NodeKeys.pieces(event.id())));
      }
    }
    return true;
  }

  private String idHere(String id) {
    return rereadTable == null ? id : NodeOutbox.rereadId(id, rereadTable);
  }

  /** Keeps a piece, and returns its event if that is now whole, or else nothing. */
  private byte[] joined(ByteReader in, long number) {
    String sent = in.text();
    if (!NodeOutbox.isId(sent) || target.hasSeen(idHere(sent))) {
      return new byte[0];
    }
    String id = idHere(sent);
    if (nodeStateStore.get(NodeKeys.pieces(id)) == null) {
      // Where the event starts, in case it has to be read again.
      NodeKeys.setCount(nodeStateStore, NodeKeys.pieces(id), number);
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
    boolean hasQueue = target.hasParkedEvents(event.table());
    if (target.options.excludes(event.table()) || target.tables.inner().contains(event.table())) {
      target.outbox.remove(event.id());
      target.markSeen(event.id());
      return true;
    } else if (!hasQueue && target.outbox.remove(event.id())) {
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
    if (first != null
        && (first.kind() == Reason.Kind.CONSTRAINT || first.kind() == Reason.Kind.CONVERSION)) {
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
