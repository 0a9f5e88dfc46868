package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.rollout.internal.RowEvent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Packs events into stream messages. A message holds several whole events, or one piece of an event
 * that is too large for one message.
 */
final class EventFrames {
  static final int FORMAT = 1;
  static final int EVENTS = 'E';
  static final int PIECE = 'P';

  /** More than the head and the checksum of either kind. */
  private static final int OVERHEAD = 160;

  private EventFrames() {}

  static List<byte[]> of(List<NodeOutbox.OutgoingEvent> events, int largest) {
    int room = Math.max(1, largest - OVERHEAD);
    List<byte[]> messages = new ArrayList<>();
    ByteWriter open = null;
    for (NodeOutbox.OutgoingEvent outgoing : events) {
      Bytes event = outgoing.event();
      if (open != null && open.length() + event.length() > room) {
        messages.add(open.toChecksummedBytes());
        open = null;
      }
      if (event.length() <= room) {
        open = (open == null ? start(EVENTS) : open).raw(event.array());
        continue;
      }
      int count = (event.length() - 1) / room + 1;
      for (int i = 0; i < count; i++) {
        Bytes piece = event.slice(i * room, (int) Math.min(event.length(), (i + 1L) * room));
        messages.add(
            start(PIECE)
                .text(outgoing.id())
                .count(room)
                .count(count)
                .count(i)
                .raw(piece.array())
                .toChecksummedBytes());
      }
    }
    if (open != null) {
      messages.add(open.toChecksummedBytes());
    }
    return messages;
  }

  /** A reader of a message's kind and what follows. Throws {@code corrupt} if it is not Varve's. */
  static ByteReader open(byte[] body) {
    ByteReader in = ByteReader.checksummed(body, "a message");
    int format = in.octet();
    if (format > FORMAT) {
      throw Errors.invalid(
          "read the stream",
          "a later Varve has sent a message of format " + format,
          "Upgrade Varve");
    }
    return in;
  }

  static List<RowEvent> events(ByteReader in) {
    List<RowEvent> events = new ArrayList<>();
    while (in.hasMore()) {
      events.add(RowEvent.decode(in));
      if (!NodeOutbox.isId(events.get(events.size() - 1).id())) {
        throw in.damaged();
      }
    }
    return events;
  }

  /** What a message holds: whole events, or a piece of the event with this id. */
  record FrameContents(List<RowEvent> events, @Nullable String pieceOf) {}

  /** A message that is not Varve's holds nothing. */
  static FrameContents contents(byte[] body) {
    try {
      ByteReader in = open(body);
      return in.octet() == PIECE
          ? new FrameContents(List.of(), in.text())
          : new FrameContents(events(in), null);
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.CORRUPT) {
        throw failure;
      }
      return new FrameContents(List.of(), null);
    }
  }

  private static ByteWriter start(int kind) {
    return new ByteWriter().octet(FORMAT).octet(kind);
  }
}
