package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.ports.spi.node.EventBus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sends messages of any size between nodes, outside the stream. A message may be lost. */
final class PeerChannel {
  private static final int FORMAT = 1;

  /** More than a frame's head and checksum. */
  private static final int OVERHEAD = 160;

  /** What a message is for. Stored by name. */
  enum PacketKind {
    /** The sender has published events, so an idle node should read the stream. */
    NEWS,
    /** Asks for a {@link RangeSummary}. */
    SUMMARIZE,
    /** Asks for {@link RowStates}. */
    FETCH,
    /** Asks for a {@link JoinPoint}. */
    JOIN,
    ANSWER,
    /** The request cannot be answered now. The body says why. */
    DECLINED,
    /** The request is still being worked on. */
    WORKING
  }

  /** One message. An answer has its request's id. */
  record PeerPacket(String from, long id, PacketKind kind, Bytes body) {
    ByteReader reader() {
      return ByteReader.of(body.array(), "a message from node " + from);
    }
  }

  private record PartialPacket(long id, long frames, ByteWriter body) {}

  private final EventBus bus;
  private final String address;
  private final Map<String, PartialPacket> partial = new HashMap<>();
  private long lastId;

  PeerChannel(EventBus bus, String address, long firstId) {
    this.bus = bus;
    this.address = address;
    lastId = firstId;
  }

  long nextId() {
    return ++lastId;
  }

  void send(String to, long id, PacketKind kind, Bytes body) {
    int room = bus.largestMessage() - OVERHEAD;
    int from = 0;
    for (int frame = 0; frame == 0 || from < body.length(); frame++) {
      Bytes piece = body.slice(from, (int) Math.min(body.length(), (long) from + room));
      from += piece.length();
      ByteWriter out = new ByteWriter().octet(FORMAT).text(address).fixed(id).text(kind.name());
      bus.sendDirect(
          to, out.count(frame).flag(from == body.length()).raw(piece.array()).toChecksummedBytes());
    }
  }

  List<PeerPacket> receive() {
    List<PeerPacket> packets = new ArrayList<>();
    for (byte[] frame : bus.receiveDirect(address)) {
      try {
        ByteReader in = ByteReader.checksummed(frame, "a node's message");
        if (in.octet() == FORMAT) {
          add(in, packets);
        }
      } catch (VarveException unreadable) {
        // It is not from a node of this release, and its sender will time out.
      }
    }
    return packets;
  }

  private void add(ByteReader in, List<PeerPacket> packets) {
    String from = in.text();
    long id = in.fixed();
    PacketKind kind = in.named(PacketKind.class);
    long frame = in.count();
    boolean isLast = in.flag();
    PartialPacket before = partial.remove(from);
    if (frame == 0) {
      before = new PartialPacket(id, 0, new ByteWriter());
    }
    if (before == null
        || before.id != id
        || before.frames != frame
        || !from.matches("[A-Za-z0-9_~-]{1,90}")) {
      return;
    }
    before.body.raw(in.rest());
    if (isLast) {
      packets.add(new PeerPacket(from, id, kind, Bytes.of(before.body)));
    } else {
      partial.put(from, new PartialPacket(id, frame + 1, before.body));
    }
  }
}
