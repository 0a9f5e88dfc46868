package dev.varve.replication.internal;

import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.VarveException;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.replication.spi.ClusterSchemas;
import dev.varve.replication.spi.SchemaReport;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Another node, as its last post describes it.
 *
 * @param posted its tables' versions; null for a node of release 0.1, which also answers no
 *     requests
 */
record PeerNode(
    String id, SchemaReport schema, boolean silent, @Nullable Map<String, TableVersions> posted) {
  private static final String MEMBER = "table_versions";

  /** The members that a node's table versions add to its post. */
  static Map<String, ?> toMembers(Map<String, TableVersions> versions) {
    Map<String, String> encoded = new TreeMap<>();
    versions.forEach(
        (table, one) -> encoded.put(table, Base64.getEncoder().encodeToString(one.encode())));
    return Map.of(MEMBER, encoded);
  }

  /** All nodes but {@code ownId} whose posts can be read, by id. */
  static List<PeerNode> in(List<EventBus.NodePost> posts, ClusterSchemas cluster, String ownId) {
    List<PeerNode> peers = new ArrayList<>();
    for (ClusterSchemas.ClusterMember member : cluster.members()) {
      SchemaReport schema = member.report();
      for (EventBus.NodePost post : posts) {
        if (schema != null && post.node().equals(member.node()) && !post.node().equals(ownId)) {
          peers.add(new PeerNode(post.node(), schema, member.silent(), versionsIn(post)));
        }
      }
    }
    return peers;
  }

  static @Nullable Map<String, TableVersions> versionsIn(EventBus.NodePost post) {
    try {
      if (JsonReader.parse(post.text()) instanceof Map<?, ?> json
          && json.get(MEMBER) instanceof Map<?, ?> tables) {
        Map<String, TableVersions> versions = new TreeMap<>();
        tables.forEach(
            (table, text) ->
                versions.put(
                    "" + table, TableVersions.decode(Base64.getDecoder().decode("" + text))));
        return versions;
      }
      return null;
    } catch (VarveException | IllegalArgumentException unreadable) {
      return null;
    }
  }

  boolean answersRequests() {
    return posted != null;
  }

  boolean isRebuilding() {
    return posted != null
        && posted.values().stream().anyMatch(table -> !table.unfinished().isEmpty());
  }

  /** Null unless it replicates the table. */
  @Nullable TableVersions versions(String table) {
    SchemaReport.TableReport report = schema.tables().get(table);
    if (report == null || report.leftOut() != null) {
      return null;
    }
    return posted != null && posted.containsKey(table)
        ? posted.get(table)
        : new TableVersions(List.of(TableVersions.first(report.hash())), List.of(), List.of());
  }
}
