package dev.varve.app.cli.rollout;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.replication.spi.SchemaReport;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A node's name and the state of its schema, without the tables.
 *
 * @param node null if no node has run on the file
 * @param schema the version and hashes of the schema
 */
record NodeSchemaResult(@Nullable String node, @JsonUnwrapped SchemaState schema) {
  static NodeSchemaResult of(SchemaReport report) {
    return new NodeSchemaResult(
        report.node().isEmpty() ? null : report.node(), SchemaState.of(report));
  }

  /** What a node reports about its schema as a whole. */
  record SchemaState(
      long version,
      String hash,
      String watchedHash,
      Instant changedAt,
      String varveVersion,
      @Nullable String migration) {
    static SchemaState of(SchemaReport report) {
      return new SchemaState(
          report.version(),
          report.hash(),
          report.watchedHash(),
          report.changedAt(),
          report.varveVersion(),
          report.migration());
    }
  }
}
