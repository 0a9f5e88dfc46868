package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.Time;
import dev.varve.replication.internal.PeerChannel.PacketKind;
import dev.varve.replication.internal.PeerChannel.PeerPacket;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The requests to one peer that await an answer. They are sent again while the peer is silent. */
final class PeerRequests {
  private static final Duration RESEND_AFTER = Duration.ofSeconds(4);
  static final Duration TIMEOUT = Duration.ofSeconds(20);

  private record OpenRequest(
      PacketKind kind, Bytes body, Consumer<ByteReader> answered, Consumer<String> declined) {}

  private final PeerChannel channel;
  private final String peer;
  private final Time time;
  private final Map<Long, OpenRequest> open = new LinkedHashMap<>();
  private long heardAt;
  private long sentAt;

  PeerRequests(PeerChannel channel, String peer, Time time) {
    this.channel = channel;
    this.peer = peer;
    this.time = time;
  }

  void ask(PacketKind kind, Bytes body, Consumer<ByteReader> answered, Consumer<String> declined) {
    if (open.isEmpty()) {
      heardAt = time.nanos();
      sentAt = heardAt;
    }
    long id = channel.nextId();
    open.put(id, new OpenRequest(kind, body, answered, declined));
    channel.send(peer, id, kind, body);
  }

  int size() {
    return open.size();
  }

  /** Ignores a packet that answers none of these requests. */
  void accept(PeerPacket packet) {
    OpenRequest request = packet.from().equals(peer) ? open.get(packet.id()) : null;
    if (request == null) {
      return;
    }
    if (packet.kind() == PacketKind.ANSWER) {
      open.remove(packet.id());
      request.answered.accept(packet.reader());
    } else if (packet.kind() == PacketKind.DECLINED) {
      open.remove(packet.id());
      request.declined.accept(packet.reader().text());
    }
    heardAt = time.nanos();
    sentAt = heardAt;
  }

  /**
   * Sends the requests again if that is due. Returns false once the peer has been silent too long.
   */
  boolean keepWaiting() {
    long now = time.nanos();
    if (!open.isEmpty() && now - sentAt >= RESEND_AFTER.toNanos()) {
      sentAt = now;
      open.forEach((id, request) -> channel.send(peer, id, request.kind, request.body));
    }
    return open.isEmpty() || now - heardAt < TIMEOUT.toNanos();
  }
}
