package dev.varve.rollout.internal.node;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import java.util.ArrayList;
import java.util.List;

/**
 * Packs events into stream messages. A message holds several whole events, or one piece of an event
 * that is too large for one message.
 */
final class Frames {
  static final int FORMAT = 1;
  static final int EVENTS = 'E';
  static final int PIECE = 'P';

  /** More than the head and the checksum of either kind. */
  private static final int OVERHEAD = 160;

  private Frames() {}

  static List<byte[]> of(List<Outbox.Outgoing> events, int largest) {
    int room = Math.max(1, largest - OVERHEAD);
    List<byte[]> messages = new ArrayList<>();
    Packer open = null;
    for (Outbox.Outgoing outgoing : events) {
      Bytes event = outgoing.event();
      if (open != null && open.length() + event.length() > room) {
        messages.add(open.sealed());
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
                .sealed());
      }
    }
    if (open != null) {
      messages.add(open.sealed());
    }
    return messages;
  }

  private static Packer start(int kind) {
    return new Packer().octet(FORMAT).octet(kind);
  }
}
