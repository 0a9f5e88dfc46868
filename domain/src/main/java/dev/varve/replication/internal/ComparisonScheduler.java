package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.replication.internal.PeerChannel.PacketKind;
import dev.varve.replication.internal.PeerChannel.PeerPacket;
import dev.varve.replication.spi.NodeComparison;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A running node's dealings with its peers: compares its rows with each of theirs at an interval,
 * and answers their requests. The work takes at most a third of the node's time.
 */
final class ComparisonScheduler {
  private static final Duration SLICE = Duration.ofMillis(20);
  private static final int PAUSE_FACTOR = 2;

  /**
   * The longest interval after a comparison that did not end well, so that health recovers soon.
   */
  private static final Duration RETRY_INTERVAL = Duration.ofSeconds(10);

  /** After a request or some work, the peer's next message is likely to come soon. */
  private static final Duration STAY_ALERT = Duration.ofMillis(100);

  private static final Duration ALERT_POLL = Duration.ofMillis(3);

  /** How often to look for an answer that is taking long, as when the peer reads a large table. */
  private static final Duration ANSWER_POLL = Duration.ofMillis(50);

  private final SqliteReplica replica;
  private final EventBus bus;
  private final PeerChannel channel;
  private final RangeScanner scanner;
  private final PeerResponder responder;
  private final Consumer<String> warnings;
  private final Map<String, PeerComparison> running = new TreeMap<>();
  private final Map<String, Long> startedAt = new HashMap<>();
  private final Map<String, NodeComparison> results = new TreeMap<>();

  /** Peers that are to be compared anew, and those whose comparison since is still running. */
  private final Set<String> requested = new HashSet<>();

  private final Set<String> outdated = new HashSet<>();
  private List<PeerNode> peers = List.of();
  private long resumeAt;
  private long alertUntil;

  ComparisonScheduler(
      SqliteReplica replica, EventBus bus, long firstRequestId, Consumer<String> warnings) {
    this.replica = replica;
    this.bus = bus;
    this.warnings = warnings;
    channel = new PeerChannel(bus, replica.options().id(), firstRequestId);
    scanner = new RangeScanner(replica);
    responder = new PeerResponder(replica, scanner, channel);
    resumeAt = replica.time.nanos();
    alertUntil = resumeAt;
  }

  void setPeers(List<PeerNode> now) {
    peers = now;
    List<String> ids = now.stream().filter(PeerNode::answersRequests).map(PeerNode::id).toList();
    Stream.of(running, startedAt, results).forEach(byPeer -> byPeer.keySet().retainAll(ids));
  }

  /** Compares with every peer as soon as possible. */
  void compareSoon() {
    peers.forEach(peer -> requested.add(peer.id()));
    outdated.addAll(requested);
  }

  /** After a failure, answers may be lost. */
  void startOver() {
    requested.addAll(running.keySet());
    running.clear();
  }

  /** Wakes idle peers, after this node has published events. */
  void announceNews() {
    peers.stream()
        .filter(PeerNode::answersRequests)
        .forEach(peer -> channel.send(peer.id(), 0, PacketKind.NEWS, Bytes.EMPTY));
  }

  List<NodeComparison> results() {
    return List.copyOf(results.values());
  }

  /** Whether every peer has been found equal since {@link #compareSoon} was last called. */
  boolean foundAllEqual() {
    return peers.stream()
        .allMatch(
            peer -> {
              NodeComparison result = outdated.contains(peer.id()) ? null : results.get(peer.id());
              return result != null
                  && result.isComplete()
                  && result.different() + result.inFlight() == 0;
            });
  }

  /** How long the node may sleep before it calls {@link #work} again, up to {@code longest}. */
  Duration nextWorkIn(Duration longest) {
    long now = replica.time.nanos();
    boolean alert = now - alertUntil < 0;
    if (!alert && running.isEmpty() && !responder.isBusy()) {
      return longest;
    }
    long wait = Math.max(resumeAt - now, (alert ? ALERT_POLL : ANSWER_POLL).toNanos());
    return Duration.ofNanos(Math.min(wait, longest.toNanos()));
  }

  /** Does a slice of work if one is due. Returns whether a peer has announced news. */
  boolean work() {
    boolean news = false;
    for (PeerPacket packet : channel.receive()) {
      if (packet.kind() == PacketKind.NEWS) {
        news = true;
      } else {
        stayAlert();
        responder.accept(packet);
        running.values().forEach(comparison -> comparison.requests.accept(packet));
      }
    }
    long started = replica.time.nanos();
    if (started - resumeAt >= 0) {
      peers.stream().filter(peer -> isDue(peer, started)).forEach(peer -> start(peer, started));
      for (boolean worked = true; worked; ) {
        worked = responder.step();
        for (PeerComparison comparison : running.values()) {
          worked |= comparison.step();
        }
        if (worked) {
          stayAlert();
        }
        worked &= replica.time.nanos() - started < SLICE.toNanos();
      }
      running.values().removeIf(this::finish);
      long now = replica.time.nanos();
      resumeAt = now + Math.min(PAUSE_FACTOR * (now - started), Duration.ofSeconds(1).toNanos());
    }
    return news;
  }

  private void stayAlert() {
    alertUntil = replica.time.nanos() + STAY_ALERT.toNanos();
  }

  private boolean isDue(PeerNode peer, long now) {
    Duration interval = replica.options().compareInterval();
    if (interval.isZero()
        || peer.silent()
        || !peer.answersRequests()
        || running.containsKey(peer.id())) {
      return false;
    }
    NodeComparison last = results.get(peer.id());
    Long started = startedAt.get(peer.id());
    if (last == null || started == null || requested.contains(peer.id())) {
      return true;
    }
    boolean endedWell = last.isComplete() && last.different() == 0;
    return now - started
        >= (endedWell
            ? interval.toNanos()
            : Math.min(interval.toNanos(), RETRY_INTERVAL.toNanos()));
  }

  private void start(PeerNode peer, long now) {
    SuspectHandler check = new DifferenceCheck(replica, new StreamInterval(bus), true);
    running.put(peer.id(), new PeerComparison(replica, scanner, channel, peer, check));
    startedAt.put(peer.id(), now);
    requested.remove(peer.id());
  }

  private boolean finish(PeerComparison comparison) {
    if (!comparison.isDone()) {
      return false;
    }
    NodeComparison result = comparison.result();
    NodeComparison before = results.get(result.peer());
    if (!requested.contains(result.peer())) {
      outdated.remove(result.peer());
    }
    if (result.different() > 0 && (before == null || before.different() == 0)) {
      List<String> tables =
          result.tables().stream()
              .filter(table -> table.different() > 0)
              .map(NodeComparison.TableResult::table)
              .toList();
      warnings.accept(
          "Rows of %s differ from those of node %s. See `varve node compare`."
              .formatted(String.join(", ", tables), result.peer()));
    }
    results.put(result.peer(), before == null ? result : withKnownDifferences(result, before));
    return true;
  }

  /** A table that could not be compared still has the differences that were found before. */
  private static NodeComparison withKnownDifferences(NodeComparison result, NodeComparison before) {
    Map<String, NodeComparison.TableResult> tables = new TreeMap<>();
    result.tables().forEach(table -> tables.put(table.table(), table));
    for (NodeComparison.TableResult old : before.tables()) {
      NodeComparison.TableResult now = tables.get(old.table());
      if (old.different() > 0 && (now == null ? result.failure() != null : now.skipped() != null)) {
        tables.put(old.table(), old);
      }
    }
    return new NodeComparison(
        result.peer(), result.at(), List.copyOf(tables.values()), result.failure());
  }
}
