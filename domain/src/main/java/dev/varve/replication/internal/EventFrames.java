package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import java.util.ArrayList;
import java.util.List;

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

  private static ByteWriter start(int kind) {
    return new ByteWriter().octet(FORMAT).octet(kind);
  }
}
