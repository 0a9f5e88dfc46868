package dev.varve.replication.internal;

import dev.varve.replication.spi.SchemaReport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Waits out DDL on a running node's file, and then brings the triggers up to date. */
final class SchemaFollower {
  /**
   * After DDL, the schema must stay unchanged for this many steps, since a migration outside a
   * transaction may have more statements.
   */
  private static final int STABLE_STEPS = 6;

  private final SqliteReplica replica;
  private final Consumer<String> notes;
  private long version;
  private long lastCookie = -1;
  private int stableSteps;

  SchemaFollower(SqliteReplica replica, SchemaReport schema, Consumer<String> notes) {
    this.replica = replica;
    this.notes = notes;
    version = schema.version();
    warnOfUnwatchedTables(schema);
  }

  /** Whether the triggers match the schema. */
  boolean isCurrent() {
    return replica.file.read(() -> replica.file.isSetUp() && replica.isSurveyed());
  }

  /**
   * Updates the triggers if the schema has stopped changing, and returns whether it did.
   *
   * @param resumeAt where to read the stream from if the file has lost the node's state
   */
  boolean tryUpdate(NodeInbox.@Nullable StreamPosition resumeAt) {
    // Taking the lock waits out a statement that is running, such as a rebuild's long copy.
    long cookie = replica.file.write(replica.file::schemaCookie);
    stableSteps = cookie == lastCookie ? stableSteps + 1 : 0;
    lastCookie = cookie;
    if (stableSteps < STABLE_STEPS) {
      return false;
    }
    NodeFileSetup.requireState(replica, resumeAt);
    SchemaReport report = replica.schema().survey();
    if (report.version() != version) {
      version = report.version();
      notes.accept("The schema has changed, and is now version " + version + ".");
    }
    warnOfUnwatchedTables(report);
    return true;
  }

  private void warnOfUnwatchedTables(SchemaReport report) {
    report
        .tables()
        .forEach(
            (name, table) -> {
              if (table.leftOut() != null && !table.leftOut().equals(InspectedTable.NOT_LISTED)) {
                replica.warnOnce("Table " + name + " is left out: " + table.leftOut() + ".");
              }
            });
    for (String name : replica.options().tables()) {
      if (report.tables().keySet().stream().noneMatch(name::equalsIgnoreCase)) {
        replica.warnOnce("There is no table " + name + " yet. It will be watched once there is.");
      }
    }
  }
}
