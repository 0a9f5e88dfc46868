package dev.varve.replication.internal;

import dev.varve.rollout.internal.RowEvent;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Adds a table's version to an event, and reads it back. The marks travel among the sender's counts
 * of reused column names, which release 0.1 carries along and ignores. Each starts with NUL, which
 * no column's name has.
 */
final class VersionMarks {
  private static final String WRITTEN_AT = "\0v";
  private static final String NEEDS = "\0n";

  private VersionMarks() {}

  static RowEvent.Sender sender(NodeTarget target, WatchedTable table) {
    TableVersions versions = target.versions(table);
    boolean hasHash = target.options.includeVersion();
    Map<String, Long> marks = new TreeMap<>(table.reusedNames);
    if (!hasHash || !versions.current().endsWith(".0")) {
      marks.put(WRITTEN_AT + versions.current(), 0L);
    }
    versions.rebuilds().stream()
        .filter(rebuild -> !rebuild.hasVerdict() && !rebuild.changes().isEmpty())
        .forEach(
            rebuild ->
                marks.put(
                    NEEDS + versions.versionBefore(rebuild) + ">" + versions.versionOf(rebuild),
                    0L));
    return hasHash
        ? new RowEvent.Sender(target.schemaVersion(), table.found.hash(), marks)
        : new RowEvent.Sender(null, null, marks);
  }

  /** The version of the sender's table; empty if the event does not tell. */
  static String writtenAt(RowEvent event) {
    String hash = event.sender().tableHash();
    return marked(event, WRITTEN_AT)
        .findFirst()
        .orElseGet(() -> hash == null ? "" : TableVersions.first(hash));
  }

  /** Whether the event needs a rebuild that a table with these versions has not had. */
  static boolean isAhead(RowEvent event, TableVersions versions) {
    return !event.sender().retired().isEmpty()
        && !marked(event, NEEDS).allMatch(rebuild -> hasHad(versions, rebuild));
  }

  /**
   * An ALTER alone may give the same schema, when the sender saw it and the rebuild as one change.
   */
  private static boolean hasHad(TableVersions versions, String rebuild) {
    int arrow = rebuild.indexOf('>');
    return versions.hasPassed(rebuild.substring(arrow + 1))
        && !versions.isOnlyAlteredSince(
            rebuild.substring(0, Math.max(0, arrow)), Integer.MAX_VALUE);
  }

  private static Stream<String> marked(RowEvent event, String mark) {
    return event.sender().retired().keySet().stream()
        .filter(name -> name.startsWith(mark))
        .map(name -> name.substring(mark.length()));
  }
}
