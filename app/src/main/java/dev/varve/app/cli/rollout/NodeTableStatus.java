package dev.varve.app.cli.rollout;

import dev.varve.replication.spi.SchemaReport;
import org.jspecify.annotations.Nullable;

/** One table of a node's file. {@code leftOut} says why a table is not replicated. */
record NodeTableStatus(
    String table,
    String fingerprint,
    String hash,
    boolean watched,
    @Nullable String leftOut,
    long pending) {
  static NodeTableStatus of(String name, SchemaReport.TableReport table, long pending) {
    return new NodeTableStatus(
        name, table.fingerprint(), table.hash(), table.leftOut() == null, table.leftOut(), pending);
  }
}
