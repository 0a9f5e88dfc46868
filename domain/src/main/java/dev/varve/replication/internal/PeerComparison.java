package dev.varve.replication.internal;

import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.replication.spi.NodeComparison;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares all the tables that this node and one peer both replicate, a small step at a time. */
final class PeerComparison {
  final PeerRequests requests;
  private final SqliteReplica replica;
  private final String peer;
  private final List<TableComparison> tables = new ArrayList<>();
  private @Nullable String failure;

  PeerComparison(
      SqliteReplica replica,
      RangeScanner scanner,
      PeerChannel channel,
      PeerNode peer,
      SuspectHandler handler) {
    this.replica = replica;
    this.peer = peer.id();
    requests = new PeerRequests(channel, peer.id(), replica.time);
    if (!peer.answersRequests()) {
      failure = "it runs release 0.1, which cannot compare";
    } else if (peer.silent()) {
      failure = "it is not running";
    } else {
      tables.addAll(replica.readTarget(target -> plan(target, scanner, peer, handler)));
    }
  }

  private List<TableComparison> plan(
      NodeTarget target, RangeScanner scanner, PeerNode other, SuspectHandler handler) {
    List<TableComparison> planned = new ArrayList<>();
    if (target.tables.equals(WatchedTables.NONE)) {
      throw new SchemaChangedException();
    }
    for (WatchedTable table : target.tables.watched().values()) {
      TableVersions theirs = other.versions(table.found.name());
      if (theirs != null) {
        boolean hasUniqueIndex = table.found.sql().indexes().stream().anyMatch(SqlIndex::unique);
        ComparedTable compared = ComparedTable.of(target, table, other, theirs);
        TableComparison comparison =
            new TableComparison(replica, scanner, requests, compared, handler, hasUniqueIndex);
        if (handler.writes() && !theirs.hasHash(table.found.hash())) {
          comparison.tally.skipped = "the two nodes have different schemas for it";
        } else if (handler.writes()
            && compared.columns().size() + table.key().size() < table.columns.size()) {
          comparison.tally.skipped = "not every node has finished rebuilding it";
        }
        planned.add(comparison);
      }
    }
    return planned;
  }

  /** Returns false if it is done, or can only wait. */
  boolean step() {
    if (failure == null && tables.stream().anyMatch(TableComparison::step)) {
      return true;
    } else if (!isDone() && !requests.keepWaiting()) {
      failure = "it did not answer within " + PeerRequests.TIMEOUT.toSeconds() + " seconds";
    }
    return false;
  }

  boolean isDone() {
    return failure != null || tables.stream().allMatch(TableComparison::isDone);
  }

  NodeComparison result() {
    List<NodeComparison.TableResult> results =
        tables.stream()
            .filter(table -> table.isDone() || table.tally.different > 0)
            .map(table -> table.tally.result())
            .toList();
    return new NodeComparison(peer, replica.now(), results, failure);
  }
}
