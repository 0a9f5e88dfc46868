package dev.varve.replication.spi;

import dev.varve.rollout.PendingTable;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of a running node's health.
 *
 * @param comparisons the last comparison with each peer
 * @param foundEqual whether every peer has been found equal since the last event got stuck
 * @param rebuilding the tables in which a rebuild changed values, and that some node has yet to
 *     rebuild
 * @param lag how long ago the node last had nothing left to send or receive
 * @param sinceProgress how long ago it last exchanged changes, or found none to exchange
 * @param trouble why it cannot reach the bus or its file, or is stalled; null if all is well
 */
public record NodeHealth(
    SchemaReport schema,
    ClusterSchemas cluster,
    List<PendingTable> pending,
    EventCounts counts,
    List<NodeComparison> comparisons,
    boolean foundEqual,
    List<String> rebuilding,
    Duration lag,
    Duration sinceProgress,
    @Nullable String trouble) {

  /**
   * A node's backlog and totals.
   *
   * @param unreadWrites the lines in the file's change log, which are not yet events
   * @param outgoing its own events that have not yet been read back from the stream and processed
   * @param incomingMessages the stream's messages that it has not yet taken
   * @param stuck the parked events that no schema change can free
   * @param mismatched how many events have ever been parked because they did not fit the schema
   * @param overwritten how many writes of other nodes a concurrent write of this one has
   *     overwritten
   * @param keyConflicts how many rows have lost to another node's insert of the same key
   */
  public record EventCounts(
      long unreadWrites,
      long outgoing,
      long incomingMessages,
      long stuck,
      long mismatched,
      long overwritten,
      long keyConflicts) {}

  public boolean isDegraded() {
    return trouble != null
        || !cluster.mismatched().isEmpty()
        || !cluster.silent().isEmpty()
        || !rebuilding.isEmpty()
        || (counts.stuck > 0 && !foundEqual)
        || comparisons.stream().anyMatch(one -> one.different() > 0 || one.failure() != null)
        || pending.stream().anyMatch(PendingTable::needsAttention);
  }

  public long pendingEvents() {
    return pending.stream().mapToLong(PendingTable::pending).sum();
  }

  public long mismatchedEvents() {
    return counts.mismatched;
  }

  public long outgoing() {
    return counts.outgoing;
  }

  /** The same with the present times and trouble. */
  public NodeHealth at(Duration newLag, Duration idle, @Nullable String newTrouble) {
    return new NodeHealth(
        schema,
        cluster,
        pending,
        counts,
        comparisons,
        foundEqual,
        rebuilding,
        newLag,
        idle,
        newTrouble);
  }
}
