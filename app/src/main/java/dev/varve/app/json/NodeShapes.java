package dev.varve.app.json;

import dev.varve.rollout.internal.node.Cluster;
import dev.varve.rollout.internal.node.NodeHealth;
import dev.varve.rollout.internal.node.SchemaReport;
import java.util.Optional;

/** What nodes say of themselves, as JSON. */
public final class NodeShapes {
  private NodeShapes() {}

  /** A node's state without its tables. */
  public static Shape schema(SchemaReport report) {
    return Shape.of("node", report.node().isEmpty() ? null : report.node())
        .with("version", report.version())
        .with("hash", report.hash())
        .with("watched_hash", report.watchedHash())
        .with("changed_at", report.changedAt())
        .with("varve_version", report.varveVersion())
        .with("migration", report.migration());
  }

  public static Shape table(String name, SchemaReport.TableReport table, long pending) {
    return Shape.of("table", name)
        .with("fingerprint", table.fingerprint())
        .with("hash", table.hash())
        .with("watched", table.leftOut() == null)
        .with("left_out", table.leftOut())
        .with("pending", pending);
  }

  public static Shape member(Cluster.Member member) {
    Shape shape = Shape.of("node", member.node()).with("status", member.standing());
    Optional.ofNullable(member.report()).ifPresent(it -> schema(it).members().forEach(shape::with));
    return shape
        .with("node", member.node())
        .with("last_seen", member.lastSeen())
        .with("silent", member.silent())
        .with("differences", member.differences());
  }

  public static Shape health(NodeHealth health) {
    return Shape.of("status", health.isDegraded() ? "degraded" : "healthy")
        .with("node", health.schema().node())
        .with("schema_version", health.schema().version())
        .with("nodes", health.cluster().members().size())
        .with("mismatched_nodes", health.cluster().mismatched())
        .with("silent_nodes", health.cluster().silent())
        .with("pending_events", health.pendingEvents())
        .with("pending", health.pending().stream().map(EventShapes::table).toList())
        .with("outgoing_events", health.outgoing())
        .with("trouble", health.trouble());
  }
}
