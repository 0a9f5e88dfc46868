package dev.varve.replication.internal;

import dev.varve.error.internal.CallerOption;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.replication.spi.ClusterSchemas;
import dev.varve.replication.spi.NodeHealth;
import dev.varve.replication.spi.SchemaReport;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.spi.RolloutResults;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers a running node's health, and warns of what has gone wrong. Any thread may read it. */
final class HealthMonitor {
  /** Of a table's parked events, only this many are read to find the stuck ones. */
  private static final int MOST_READ = 1_000;

  private static final Duration STUCK_INTERVAL = Duration.ofSeconds(2);

  final StallDetector stalls;
  final LagMeter lag;
  private final SqliteReplica replica;
  private final ComparisonScheduler comparisons;
  private final Consumer<String> notes;
  private final Consumer<String> warnings;
  private final Set<String> alerted = new HashSet<>();
  private volatile NodeHealth health;
  private volatile @Nullable String trouble;
  private SchemaReport schema;
  private ClusterSchemas cluster = new ClusterSchemas(List.of());
  private List<PeerNode> peers = List.of();
  private Map<String, TableVersions> versions = Map.of();
  private List<PendingTable> pending = List.of();
  private NodeHealth.EventCounts counts = new NodeHealth.EventCounts(0, 0, 0, 0, 0, 0, 0);
  private long stuckCountedAt;
  private boolean hasReadFile;
  private @Nullable String loggedStall;

  HealthMonitor(
      SqliteReplica replica,
      ComparisonScheduler comparisons,
      Consumer<String> notes,
      Consumer<String> warnings) {
    this.replica = replica;
    this.comparisons = comparisons;
    this.notes = notes;
    this.warnings = warnings;
    stalls = new StallDetector(replica.time);
    lag = new LagMeter(replica.time);
    stuckCountedAt = replica.time.nanos() - STUCK_INTERVAL.toNanos();
    schema = replica.schema().report();
    health = snapshot();
  }

  NodeHealth health() {
    String now = trouble;
    return health.at(lag.lag(), stalls.sinceProgress(), now == null ? stalls.stall() : now);
  }

  SchemaReport schema() {
    return schema;
  }

  List<PeerNode> peers() {
    return peers;
  }

  Map<String, TableVersions> versions() {
    return versions;
  }

  boolean hasReadFile() {
    return hasReadFile;
  }

  /** Until then, {@link #peers} is empty however many there are. */
  boolean hasSeenPosts() {
    return !cluster.members().isEmpty();
  }

  boolean hasTrouble() {
    return trouble != null;
  }

  void report(@Nullable String newTrouble) {
    if (newTrouble != null && trouble == null) {
      warnings.accept(newTrouble + " Nothing is lost, and the node keeps trying.");
    } else if (newTrouble == null && trouble != null) {
      notes.accept("The node is exchanging changes again.");
    }
    trouble = newTrouble;
  }

  /**
   * After each piece of work: updates what {@link #health} gives, and logs a stall's start or end.
   */
  void publish() {
    health = snapshot();
    String stall = trouble == null ? stalls.stall() : null;
    if (stall != null && !stall.equals(loggedStall)) {
      notes.accept(stall);
    } else if (stall == null && loggedStall != null && trouble == null) {
      notes.accept("The node is exchanging changes.");
    }
    loggedStall = stall;
  }

  private NodeHealth snapshot() {
    return new NodeHealth(
        schema,
        cluster,
        pending,
        counts,
        comparisons.results(),
        comparisons.foundAllEqual(),
        rebuilding(),
        Duration.ZERO,
        Duration.ZERO,
        null);
  }

  List<String> rebuilding() {
    List<String> tables = new ArrayList<>();
    versions.forEach(
        (table, own) -> {
          Stream<TableVersions> others =
              peers.stream().flatMap(peer -> Stream.ofNullable(peer.versions(table)));
          if (Stream.concat(Stream.of(own), others).anyMatch(one -> !one.unfinished().isEmpty())) {
            tables.add(table);
          }
        });
    return tables;
  }

  void seePosts(List<EventBus.NodePost> posts) {
    cluster = ClusterSchemas.of(schema, posts, replica.now(), null);
    peers = PeerNode.in(posts, cluster, schema.node());
    comparisons.setPeers(peers);
  }

  void readFile(long streamLast) {
    pending = replica.queues().pending();
    long stuckBefore = counts.stuck();
    counts = replica.readTarget(target -> read(target, streamLast));
    if (counts.stuck() > stuckBefore) {
      comparisons.compareSoon();
    }
    List<String> alerts =
        new ArrayList<>(
            pending.stream()
                .filter(PendingTable::needsAttention)
                .map(RolloutResults::alert)
                .toList());
    if (counts.stuck() > 0) {
      alerts.add(
          "Some parked events wait for no schema change. See `varve event list "
              + CallerOption.DB.flag()
              + " FILE`.");
    }
    alerts.stream().filter(alert -> !alerted.contains(alert)).forEach(warnings);
    alerted.clear();
    alerted.addAll(alerts);
  }

  private NodeHealth.EventCounts read(NodeTarget target, long streamLast) {
    if (target.tables.equals(WatchedTables.NONE)) {
      throw new SchemaChangedException();
    }
    NodeStateStore state = target.file.notes();
    schema = Objects.requireNonNull(replica.schema().stored());
    Map<String, TableVersions> found = new TreeMap<>();
    target.tables.watched().forEach((name, table) -> found.put(name, target.versions(table)));
    versions = found;
    hasReadFile = true;
    return new NodeHealth.EventCounts(
        target.file.capture().logSize(),
        target.outbox.size(),
        Math.max(0, streamLast - target.position()),
        countStuck(target),
        NodeKeys.count(state, NodeKeys.MISMATCHES),
        NodeKeys.count(state, NodeKeys.OVERWRITTEN),
        NodeKeys.count(state, NodeKeys.KEY_CONFLICTS));
  }

  private long countStuck(NodeTarget target) {
    if (!pending.isEmpty() && replica.time.nanos() - stuckCountedAt < STUCK_INTERVAL.toNanos()) {
      return counts.stuck();
    }
    stuckCountedAt = replica.time.nanos();
    long stuck = 0;
    for (PendingTable queue : pending) {
      WatchedTable table = target.tables.watched().get(queue.table());
      if (table == null) {
        stuck +=
            cluster.mismatched().isEmpty() && StuckEvents.isOld(queue.oldest(), target.now())
                ? queue.pending()
                : 0;
        continue;
      }
      boolean sameVersion =
          peers.stream()
              .flatMap(peer -> Stream.ofNullable(peer.versions(queue.table())))
              .allMatch(theirs -> theirs.current().equals(target.versions(table).current()));
      int found = new StuckEvents(target, table, sameVersion).among(MOST_READ).size();
      stuck += found == MOST_READ ? queue.pending() : found;
    }
    return stuck;
  }
}
