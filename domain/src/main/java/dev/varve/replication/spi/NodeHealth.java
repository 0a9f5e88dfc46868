package dev.varve.replication.spi;

import dev.varve.rollout.PendingTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of a running node's health.
 *
 * @param mismatchedEvents how many have ever been parked because they did not fit the schema
 * @param outgoing how many of its own events have not yet been read back from the stream and
 *     processed
 * @param trouble why it cannot reach the bus or its file; null if it can
 */
public record NodeHealth(
    SchemaReport schema,
    ClusterSchemas cluster,
    List<PendingTable> pending,
    long mismatchedEvents,
    long outgoing,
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
    return new NodeHealth(schema, nodes, pending, mismatchedEvents, outgoing, trouble);
  }

  public NodeHealth with(@Nullable String newTrouble) {
    return new NodeHealth(schema, cluster, pending, mismatchedEvents, outgoing, newTrouble);
  }
}
