package dev.varve.app.cli.rollout;

import dev.varve.app.json.PendingTableResponse;
import dev.varve.replication.spi.NodeHealth;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The answer of a running node's {@code /health}. */
record NodeHealthResponse(
    String status,
    String node,
    long schemaVersion,
    int nodes,
    List<String> mismatchedNodes,
    List<String> silentNodes,
    long pendingEvents,
    List<PendingTableResponse> pending,
    long outgoingEvents,
    long secondsSinceProgress,
    @Nullable String trouble) {
  static NodeHealthResponse of(NodeHealth health) {
    return new NodeHealthResponse(
        health.isDegraded() ? "degraded" : "healthy",
        health.schema().node(),
        health.schema().version(),
        health.cluster().members().size(),
        health.cluster().mismatched(),
        health.cluster().silent(),
        health.pendingEvents(),
        health.pending().stream().map(PendingTableResponse::of).toList(),
        health.outgoing(),
        health.sinceProgress().toSeconds(),
        health.trouble());
  }
}
