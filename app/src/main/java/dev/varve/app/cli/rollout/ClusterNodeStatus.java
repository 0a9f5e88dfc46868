package dev.varve.app.cli.rollout;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.replication.spi.ClusterSchemas;
import dev.varve.replication.spi.SchemaReport;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one node's schema compares with the rest of its cluster. The schema's members are absent if
 * the node has no readable report.
 */
record ClusterNodeStatus(
    String node,
    ClusterSchemas.SchemaAgreement status,
    @JsonUnwrapped NodeSchemaResult.@Nullable SchemaState schema,
    @Nullable Instant lastSeen,
    boolean silent,
    List<String> differences) {
  static ClusterNodeStatus of(ClusterSchemas.ClusterMember member) {
    SchemaReport report = member.report();
    return new ClusterNodeStatus(
        member.node(),
        member.agreement(),
        report == null ? null : NodeSchemaResult.SchemaState.of(report),
        member.lastSeen(),
        member.silent(),
        member.differences());
  }
}
