package dev.varve.replication.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeComparison;
import dev.varve.rollout.Discard;
import dev.varve.rollout.internal.ParkedRows;
import java.util.List;

/**
 * Compares a node's file with running peers, and repairs it. The file's own node may be running.
 */
public final class NodeRepair {
  private static final int BATCH = 1_000;

  private final SqliteReplica replica;
  private final PeerClient client;

  public NodeRepair(SqliteReplica replica, EventBus bus, HostProcess host) {
    this.replica = replica;
    client = new PeerClient(bus, host);
  }

  /** One result for each other node. */
  public List<NodeComparison> compare() {
    prepare("compare");
    return client.peers(replica.options().id()).stream()
        .map(peer -> client.compare(replica, peer, check()))
        .toList();
  }

  /** Returns the rows that differed. */
  public NodeComparison repair(String from, boolean dryRun) {
    PeerNode peer = client.peer(replica.options().id(), from, "repair");
    prepare("repair");
    if (dryRun) {
      return client.compare(replica, peer, check());
    }
    String stopped = replica.file.read(() -> RestoreDetector.whyStopped(replica.file.notes()));
    if (stopped != null) {
      throw Errors.cannot(
          ErrorCode.CONFLICT, "repair the file", stopped, "Run `varve node join` instead");
    } else if (peer.answersRequests() && !peer.silent()) {
      discardStuckEvents(peer);
    }
    return client.copy(replica, peer, new RowRepair(check(), from));
  }

  private DifferenceCheck check() {
    return new DifferenceCheck(replica, new StreamInterval(client.bus), false);
  }

  /** Positions mean nothing on another stream. */
  private void prepare(String what) {
    if (!replica.file.read(replica::isSurveyed)) {
      replica.schema().survey();
    }
    NodeInbox.StreamPosition at =
        replica.file.read(() -> NodeInbox.StreamPosition.read(replica.file.notes()));
    if (at != null && !at.stream().equals(client.bus.extent().identity())) {
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          what + " the file",
          "it has read another stream than this one",
          "Check the stream's name, or run `varve node join`");
    }
  }

  /** The peer's row takes their place. Left parked, they might overwrite it later. */
  private void discardStuckEvents(PeerNode peer) {
    while (true) {
      List<String> ids =
          replica.readTarget(
              target ->
                  target.tables.watched().values().stream()
                      .flatMap(table -> stuckEvents(target, table, peer).stream())
                      .map(ParkedRows.ParkedWrite::id)
                      .limit(BATCH)
                      .toList());
      if (ids.isEmpty()) {
        return;
      }
      replica.queues().discard(Discard.ids(ids).withNote("repair from " + peer.id()));
    }
  }

  private static List<ParkedRows.ParkedWrite> stuckEvents(
      NodeTarget target, WatchedTable table, PeerNode peer) {
    TableVersions theirs = peer.versions(table.found.name());
    if (theirs == null || !theirs.hasHash(table.found.hash())) {
      return List.of();
    }
    return new StuckEvents(target, table, theirs.current().equals(target.versions(table).current()))
        .among(BATCH);
  }
}
