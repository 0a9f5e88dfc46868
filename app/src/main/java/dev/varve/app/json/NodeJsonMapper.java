package dev.varve.app.json;

import dev.varve.replication.internal.ClusterSchemas;
import dev.varve.replication.internal.NodeHealth;
import dev.varve.replication.internal.SchemaReport;
import java.util.Optional;

/** What nodes say of themselves, as JSON. */
public final class NodeJsonMapper {
  private NodeJsonMapper() {}

  /** A node's state without its tables. */
  public static JsonMap schema(SchemaReport report) {
    return JsonMap.of("node", report.node().isEmpty() ? null : report.node())
        .with("version", report.version())
        .with("hash", report.hash())
        .with("watched_hash", report.watchedHash())
        .with("changed_at", report.changedAt())
        .with("varve_version", report.varveVersion())
        .with("migration", report.migration());
  }

  public static JsonMap table(String name, SchemaReport.TableReport table, long pending) {
    return JsonMap.of("table", name)
        .with("fingerprint", table.fingerprint())
        .with("hash", table.hash())
        .with("watched", table.leftOut() == null)
        .with("left_out", table.leftOut())
        .with("pending", pending);
  }

  public static JsonMap member(ClusterSchemas.ClusterMember member) {
    JsonMap map = JsonMap.of("node", member.node()).with("status", member.agreement());
    Optional.ofNullable(member.report()).ifPresent(it -> schema(it).members().forEach(map::with));
    return map.with("node", member.node())
        .with("last_seen", member.lastSeen())
        .with("silent", member.silent())
        .with("differences", member.differences());
  }

  public static JsonMap health(NodeHealth health) {
    return JsonMap.of("status", health.isDegraded() ? "degraded" : "healthy")
        .with("node", health.schema().node())
        .with("schema_version", health.schema().version())
        .with("nodes", health.cluster().members().size())
        .with("mismatched_nodes", health.cluster().mismatched())
        .with("silent_nodes", health.cluster().silent())
        .with("pending_events", health.pendingEvents())
        .with("pending", health.pending().stream().map(EventJsonMapper::table).toList())
        .with("outgoing_events", health.outgoing())
        .with("trouble", health.trouble());
  }
}
