package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.ports.Time;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.replication.spi.ClusterSchemas;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeComparison;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Talks to running nodes for a command, and waits for their answers. */
final class PeerClient {
  private static final Duration POLL = Duration.ofMillis(2);

  /** Each pass can make room for rows that a unique index refused in the pass before. */
  private static final int MOST_PASSES = 5;

  final EventBus bus;
  private final Time time;
  private final PeerChannel channel;

  PeerClient(EventBus bus, HostProcess host) {
    this.bus = bus;
    time = host.time();
    channel =
        new PeerChannel(
            bus, "command~" + HexFormat.of().toHexDigits(host.randomness().nextLong()), 0);
    // The first call starts to listen.
    channel.receive();
  }

  List<PeerNode> peers(String ownId) {
    List<EventBus.NodePost> posts = bus.posts();
    return PeerNode.in(posts, ClusterSchemas.of(null, posts, time.now(), null), ownId);
  }

  PeerNode peer(String ownId, String id, String what) {
    return peers(ownId).stream()
        .filter(peer -> peer.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                Errors.notFound(
                    what + " from node " + Errors.quote(id),
                    id.equals(ownId) ? "that is this file's own node" : "none has that name",
                    "Name another node from `varve schema status "
                        + CallerOption.CLUSTER.flag()
                        + "`"));
  }

  NodeComparison compare(SqliteReplica replica, PeerNode peer, SuspectHandler handler) {
    if (!replica.file.read(replica::isSurveyed)) {
      replica.schema().survey();
    }
    PeerComparison comparison =
        new PeerComparison(replica, new RangeScanner(replica), channel, peer, handler);
    while (!comparison.isDone()) {
      channel.receive().forEach(comparison.requests::accept);
      if (!comparison.step()) {
        time.pause(POLL);
      }
    }
    return comparison.result();
  }

  /**
   * Runs a handler that writes until the tables refuse no more rows. Returns what it found to
   * differ.
   */
  NodeComparison copy(SqliteReplica replica, PeerNode peer, SuspectHandler handler) {
    NodeComparison first = compare(replica, peer, handler);
    NodeComparison last = first;
    for (int pass = 1; pass < MOST_PASSES && last.refused() > 0; pass++) {
      last = compare(replica, peer, handler);
    }
    Map<String, NodeComparison.TableResult> left = new HashMap<>();
    last.tables().forEach(table -> left.put(table.table(), table));
    List<NodeComparison.TableResult> tables = new ArrayList<>();
    for (NodeComparison.TableResult found : first.tables()) {
      NodeComparison.TableResult end = left.getOrDefault(found.table(), found);
      tables.add(
          new NodeComparison.TableResult(
              found.table(),
              found.different(),
              false,
              found.rows(),
              end.inFlight(),
              end.refused(),
              end.skipped()));
    }
    return new NodeComparison(peer.id(), last.at(), tables, last.failure());
  }

  /** Throws if the peer declines, or does not answer. */
  JoinPoint joinPoint(PeerNode peer) {
    PeerRequests requests = new PeerRequests(channel, peer.id(), time);
    List<JoinPoint> answer = new ArrayList<>();
    requests.ask(
        PeerChannel.PacketKind.JOIN,
        Bytes.EMPTY,
        in -> answer.add(JoinPoint.decode(in)),
        why -> {
          throw new ComparedTable.NotComparableException(why);
        });
    while (answer.isEmpty()) {
      if (!requests.keepWaiting()) {
        throw new ComparedTable.NotComparableException("it does not answer");
      }
      time.pause(POLL);
      channel.receive().forEach(requests::accept);
    }
    return answer.get(0);
  }
}
