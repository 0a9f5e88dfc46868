package dev.varve.replication.spi;

import dev.varve.rollout.PendingTable;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of a running node's health.
 *
 * @param mismatchedEvents how many have ever been parked because they did not fit the schema
 * @param outgoing how many of its own events have not yet been read back from the stream and
 *     processed
 * @param sinceProgress how long ago it last exchanged changes, or found none to exchange
 * @param trouble why it cannot reach the bus or its file, or is stalled; null if all is well
 */
public record NodeHealth(
    SchemaReport schema,
    ClusterSchemas cluster,
    List<PendingTable> pending,
    long mismatchedEvents,
    long outgoing,
    Duration sinceProgress,
    @Nullable String trouble) {
  public boolean isDegraded() {
    return trouble != null
        || !cluster.mismatched().isEmpty()
        || !cluster.silent().isEmpty()
        || pending.stream().anyMatch(PendingTable::needsAttention);
  }

  public long pendingEvents() {
    return pending.stream().mapToLong(PendingTable::pending).sum();
  }

  public NodeHealth among(ClusterSchemas nodes) {
    return new NodeHealth(
        schema, nodes, pending, mismatchedEvents, outgoing, sinceProgress, trouble);
  }

  public NodeHealth with(@Nullable String newTrouble) {
    return new NodeHealth(
        schema, cluster, pending, mismatchedEvents, outgoing, sinceProgress, newTrouble);
  }

  /** The same with the time since progress, and with a stall unless there is other trouble. */
  public NodeHealth after(Duration idle, @Nullable String stall) {
    return new NodeHealth(
        schema,
        cluster,
        pending,
        mismatchedEvents,
        outgoing,
        idle,
        trouble == null ? stall : trouble);
  }
}
