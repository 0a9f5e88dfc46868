package dev.varve.app.cli.rollout;

import dev.varve.app.json.PendingTableResponse;
import dev.varve.replication.spi.NodeComparison;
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
    long unreadWrites,
    long incomingMessages,
    double lagSeconds,
    long stuckEvents,
    long overwrittenWrites,
    long keyConflicts,
    List<String> rebuildingTables,
    List<String> differentNodes,
    List<NodeComparisonResult> comparisons,
    @Nullable String trouble) {
  private static final int KEYS_SHOWN = 10;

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
        health.counts().unreadWrites(),
        health.counts().incomingMessages(),
        health.lag().toMillis() / 1000.0,
        health.counts().stuck(),
        health.counts().overwritten(),
        health.counts().keyConflicts(),
        health.rebuilding(),
        health.comparisons().stream()
            .filter(one -> one.different() > 0)
            .map(NodeComparison::peer)
            .toList(),
        health.comparisons().stream().map(one -> NodeComparisonResult.of(one, KEYS_SHOWN)).toList(),
        health.trouble());
  }
}
