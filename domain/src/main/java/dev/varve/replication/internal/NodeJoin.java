package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.node.ChangeCapture;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeComparison;
import dev.varve.replication.spi.NodeOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fills a new or restored file from a running peer, and gives it the peer's place in the stream.
 * Applications may keep writing to both files. Until it ends, no node starts on the file.
 */
public final class NodeJoin {
  private final NodeFile file;
  private final HostProcess host;
  private final PeerClient client;

  private record JoinSource(PeerNode peer, JoinPoint point) {}

  public NodeJoin(NodeFile file, EventBus bus, HostProcess host) {
    this.file = file;
    this.host = host;
    client = new PeerClient(bus, host);
  }

  /**
   * Returns the rows that it copied or removed.
   *
   * @param from null for the first node that is fit to copy from
   */
  public NodeComparison run(String id, String busName, String stream, @Nullable String from) {
    SqliteReplica before = NodeFileSetup.openForCommand(file, host);
    JoinSource source = source(id, from);
    if (!new NodePoster(client.bus, id, host).isIdFree()) {
      if (!before.options().id().equals(id)) {
        throw NodePoster.idTaken("join", id);
      }
      // The file's node is running, so it already has its place in the stream.
      return new NodeRepair(before, client.bus, host).repair(source.peer.id(), false);
    }
    NodeOptions last = before.options();
    NodeOptions options =
        new NodeOptions(
            id,
            busName,
            stream,
            before.isNode() ? last.tables() : source.point.listed(),
            last.includeVersion(),
            last.interval(),
            last.policy(),
            Duration.ZERO);
    copySchemaIfEmpty(source);
    requireSameSchema(options, source.peer);
    SqliteReplica replica =
        NodeFileSetup.openForJoin(file, host, options, target -> reset(target, source));
    NodeComparison result =
        client.copy(replica, source.peer, new JoinCopy(replica, source.peer.id()));
    if (result.isComplete()) {
      long through = client.bus.extent().last();
      file.write(
          () -> {
            file.notes().delete(NodeKeys.STOPPED);
            return NodeKeys.setCount(file.notes(), NodeKeys.COPIED_THROUGH, through);
          });
    }
    return result;
  }

  private JoinSource source(String id, @Nullable String from) {
    if (client.peers(id).stream().anyMatch(peer -> peer.isRebuilding() && !peer.silent())) {
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          "join",
          "some nodes have rebuilt a table, and wait for the others",
          "Migrate every running node, run `varve node forget` for each node that has yet to join, and try again");
    }
    List<String> unfit = new ArrayList<>();
    for (PeerNode peer : from == null ? client.peers(id) : List.of(client.peer(id, from, "join"))) {
      try {
        if (!peer.answersRequests() || peer.silent()) {
          unfit.add(peer.id() + (peer.silent() ? " is not running" : " runs release 0.1"));
        } else {
          return new JoinSource(peer, client.joinPoint(peer));
        }
      } catch (ComparedTable.NotComparableException declined) {
        unfit.add(peer.id() + " is not fit to copy from, as " + declined.why);
      }
    }
    throw Errors.cannot(
        ErrorCode.CONFLICT,
        "join",
        unfit.isEmpty()
            ? "the stream has no other node"
            : "node " + String.join(", and node ", unfit),
        "Try again when a node is running and fully migrated");
  }

  private void copySchemaIfEmpty(JoinSource source) {
    boolean copied =
        file.write(
            () -> {
              boolean empty = file.definitions().isEmpty();
              if (empty) {
                source.point.definitions().forEach(file::define);
              }
              return empty;
            });
    List<String> leftOut = new ArrayList<>(source.peer.schema().tables().keySet());
    leftOut.removeAll(source.peer.schema().watched().keySet());
    if (copied && !leftOut.isEmpty()) {
      host.warnings()
          .accept(
              "These tables are not replicated, so their rows are not copied: "
                  + String.join(", ", leftOut)
                  + ".");
    }
  }

  private void requireSameSchema(NodeOptions options, PeerNode peer) {
    Map<String, String> here = new TreeMap<>();
    file.read(() -> InspectedTable.in(file, options))
        .forEach(table -> here.put(table.name(), table.hash()));
    List<String> different = new ArrayList<>();
    peer.schema()
        .watched()
        .forEach(
            (name, table) -> {
              if (!options.excludes(name) && !table.hash().equals(here.get(name))) {
                different.add(name);
              }
            });
    if (!different.isEmpty()) {
      throw Errors.cannot(
          ErrorCode.INCOMPATIBLE_SCHEMA,
          "join from node " + peer.id(),
          "the file does not have its schema for " + String.join(", ", different),
          "Run the application's migrations on the file first");
    }
  }

  /** Replaces what the file knows of the stream with what the peer knows. */
  private static void reset(NodeTarget target, JoinSource source) {
    NodeStateStore state = target.file.notes();
    RestoreDetector.stop(state, RestoreDetector.UNFINISHED_JOIN);
    // The parked events are in the peer's rows, or after its position.
    state.clear(NodeKeys.PARKED_FROM, NodeKeys.PARKED_TO);
    Stream.of(NodeKeys.SEEN, NodeKeys.PIECES, NodeKeys.SKIPPED, NodeKeys.LAST_MESSAGE)
        .forEach(start -> NodeKeys.clear(state, Bytes.wrap(start)));
    source
        .point
        .seen()
        .forEach(
            run ->
                state.put(
                    Bytes.wrap(NodeKeys.SEEN).plus(run.getKey()).array(), run.getValue().array()));
    source.point.position().save(state);
    List<NodeOutbox.OutgoingEvent> batch = target.outbox.after(0, VarveLimits.MIB);
    while (!batch.isEmpty()) {
      batch.stream()
          .map(NodeOutbox.OutgoingEvent::id)
          .filter(target::hasSeen)
          .forEach(target.outbox::remove);
      batch = target.outbox.after(batch.get(batch.size() - 1).number(), VarveLimits.MIB);
    }
    for (WatchedTable table : target.tables.watched().values()) {
      TableVersions theirs = source.peer.versions(table.found.name());
      if (theirs != null) {
        adoptVersions(target, table, theirs);
      }
    }
  }

  /** The rows are about to be the peer's, so what a rebuild did to them here no longer counts. */
  private static void adoptVersions(NodeTarget target, WatchedTable table, TableVersions theirs) {
    NodeStateStore state = target.file.notes();
    int id = table.tracked.id();
    if (state.get(NodeKeys.sweep(id)) != null || !target.versions(table).unfinished().isEmpty()) {
      state.delete(NodeKeys.sweep(id));
      NodeKeys.clear(state, NodeKeys.rows(id));
      NodeKeys.clear(state, NodeKeys.held(id));
      target.file.capture().deleteRescanOfTable(id);
      target.file.capture().logEveryRow(id, table.found.sql(), ChangeCapture.Cause.BASELINE);
    }
    state.delete(NodeKeys.listedLate(id));
    target.save(table, theirs.forCopy());
  }
}
