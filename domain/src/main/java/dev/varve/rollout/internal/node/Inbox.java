package dev.varve.rollout.internal.node;

import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.ports.internal.node.EventBus;
import dev.varve.ports.internal.node.Notes;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.Reason;
import dev.varve.rollout.internal.Intake;
import dev.varve.rollout.internal.RowEvent;
import dev.varve.tenancy.internal.Keyspace;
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
final class Inbox {
  /** The last message that a node has taken, and from which stream. */
  record Position(String stream, long number) {
    static @Nullable Position read(Notes notes) {
      byte[] stored = notes.get(NodeKeys.POSITION);
      Unpacker in = stored == null ? null : Unpacker.sealed(stored, "a node's place in the stream");
      return in == null ? null : new Position(in.text(), in.count());
    }

    Position save(Notes notes) {
      notes.put(NodeKeys.POSITION, new Packer().text(stream).count(number).sealed());
      return this;
    }
  }

  /** Tables that refused an event which fits their schema. */
  final Set<String> refused = new HashSet<>();

  /** Tables that have had an event, which may change what a retry of a refused one finds. */
  final Set<String> stirred = new HashSet<>();

  /** What an operator should hear of, once the transaction has committed. */
  final Set<String> warnings = new LinkedHashSet<>();

  private final NodeTarget target;
  private final Notes notes;
  private final Intake intake;
  private long mismatches;
  private boolean progressed;

  Inbox(NodeTarget target) {
    this.target = target;
    notes = target.file.notes();
    intake = new Intake(target);
  }

  /** Takes as many as there is room for. A message that is taken in part is read again. */
  Inbox take(List<EventBus.Message> messages) {
    Position at = Objects.requireNonNull(Position.read(notes));
    for (EventBus.Message message : messages) {
      if (message.number() <= at.number) {
        continue;
      } else if (message.number() > at.number + 1 || !take(message)) {
        break;
      }
      at = new Position(at.stream, message.number());
    }
    at.save(notes);
    if (mismatches > 0) {
      NodeKeys.setCount(
          notes, NodeKeys.MISMATCHES, NodeKeys.count(notes, NodeKeys.MISMATCHES) + mismatches);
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
      lose("message " + message.number() + " of the stream is not one of Varve's", null);
      return true;
    }
    for (RowEvent event : events) {
      if (!target.hasSeen(event.id())) {
        if ((progressed && target.isFull()) || !take(event)) {
          return false;
        }
        progressed = true;
        notes.clear(NodeKeys.pieces(event.id()), NodeKeys.past(NodeKeys.pieces(event.id())));
      }
    }
    return true;
  }

  private List<RowEvent> eventsIn(byte[] body) {
    Unpacker in = Unpacker.sealed(body, "a message");
    int format = in.octet();
    if (format > Frames.FORMAT) {
      throw Errors.invalid(
          "read the stream",
          "a later Varve has sent a message of format " + format,
          "Upgrade Varve");
    }
    if (in.octet() == Frames.PIECE) {
      in = Unpacker.of(joined(in), "a large event");
    }
    List<RowEvent> events = new ArrayList<>();
    while (in.hasMore()) {
      events.add(RowEvent.decode(in));
      if (!Outbox.isId(events.get(events.size() - 1).id())) {
        throw in.damaged();
      }
    }
    return events;
  }

  /** Keeps a piece, and returns its event if that is now whole, or else nothing. */
  private byte[] joined(Unpacker in) {
    String id = in.text();
    if (!Outbox.isId(id) || target.hasSeen(id)) {
      return new byte[0];
    }
    // A sender that starts again may cut its event to another size.
    byte[] start = new Packer().raw(NodeKeys.pieces(id)).count(in.count()).toBytes();
    long count = in.count();
    notes.put(new Packer().raw(start).fixed(in.count()).toBytes(), in.rest());
    Packer whole = new Packer();
    if (notes.count(start, NodeKeys.past(start)) == count) {
      notes.scan(start, NodeKeys.past(start), (key, piece) -> whole.raw(piece).length() >= 0);
    }
    return whole.toBytes();
  }

  private boolean take(RowEvent event) {
    boolean hasQueue = target.get(Keyspace.queue(event.table())) != null;
    if (target.options.excludes(event.table()) || (!hasQueue && target.outbox.settle(event.id()))) {
      target.outbox.settle(event.id());
      target.markSeen(event.id());
      return true;
    }
    EventResult result = intake.take(event);
    if (result == null) {
      return false;
    }
    Reason first = result.reasons().isEmpty() ? null : result.reasons().get(0);
    boolean parked = result.outcome() == EventResult.Outcome.PARKED;
    if (result.outcome() == EventResult.Outcome.REJECTED) {
      target.markSeen(event.id());
      if (!target.outbox.settle(event.id())) {
        lose("an event for " + event.table() + " was rejected (" + first + ")", event);
      }
    } else if (first != null && parked && first.kind() != Reason.Kind.WAITING) {
      mismatches += first.kind() == Reason.Kind.CONSTRAINT ? 0 : 1;
      warnings.add("Events for " + event.table() + " are being parked: " + word(first) + ".");
    } else if (first != null && !parked) {
      warnings.add(
          "Events for " + event.table() + " are applied with a warning: " + word(first) + ".");
    }
    if (first != null && first.kind() == Reason.Kind.CONSTRAINT) {
      refused.add(event.table());
    }
    stirred.add(event.table());
    return true;
  }

  /**
   * Describes a reason for the log. A type mismatch gives only its kind, since the detail quotes
   * row data.
   */
  private static String word(Reason reason) {
    return reason.kind() == Reason.Kind.TYPE_MISMATCH ? "type_mismatch" : reason.toString();
  }

  private void lose(String why, @Nullable RowEvent event) {
    target.lose(why, event);
    warnings.add("Not applied, and listed in the file's table _varve_discarded: " + why + ".");
  }
}
