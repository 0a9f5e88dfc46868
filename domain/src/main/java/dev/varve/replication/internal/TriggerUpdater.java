package dev.varve.replication.internal;

import dev.varve.ports.spi.node.ChangeCapture;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.replication.spi.SchemaReport;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings a node's triggers and stored table metadata up to date with the SQLite file's schema, in
 * one transaction.
 */
final class TriggerUpdater {
  private final NodeFile file;
  private final NodeStateStore nodeStateStore;
  private final ChangeCapture capture;
  private final Map<String, TrackedTable> before;
  private final List<ChangeCapture.InstalledTriggers> installed;
  private final @Nullable SchemaReport previous;
  private final boolean logWasDropped;

  TriggerUpdater(NodeFile file, @Nullable SchemaReport previous) {
    this.file = file;
    this.previous = previous;
    logWasDropped = !file.hasChangeLog();
    nodeStateStore = file.notes();
    capture = file.capture();
    before = TrackedTable.all(nodeStateStore);
    installed = capture.installed();
  }

  void run(List<InspectedTable> tables) {
    // A schema tool may have dropped the tables that it does not know.
    file.setUp();
    Set<String> names = tables.stream().map(InspectedTable::name).collect(Collectors.toSet());
    Map<String, TrackedTable> after = new TreeMap<>();
    before.forEach((name, old) -> after.put(name, old.withId(0)));
    for (InspectedTable table : tables) {
      if (table.schema() != null) {
        after.put(table.name(), follow(table, earlier(table.name(), names)));
      }
    }
    Set<Integer> live = after.values().stream().map(TrackedTable::id).collect(Collectors.toSet());
    Stream.concat(
            before.values().stream().map(TrackedTable::id),
            installed.stream().map(ChangeCapture.InstalledTriggers::id))
        .filter(id -> id != 0 && !live.contains(id))
        .forEach(this::release);
    after.values().forEach(table -> table.save(nodeStateStore));
    NodeKeys.setCount(nodeStateStore, NodeKeys.COOKIE, file.schemaCookie());
  }

  /** What was known of the table: under its name, or under one that its triggers came from. */
  private TrackedTable earlier(String name, Set<String> names) {
    TrackedTable same = before.getOrDefault(name, TrackedTable.unknown(name));
    return same.id() != 0
        ? same
        : before.values().stream()
            .filter(old -> !names.contains(old.name()) && triggersOn(name, old.id()) != null)
            .findFirst()
            .orElse(same);
  }

  private ChangeCapture.@Nullable InstalledTriggers triggersOn(String table, int id) {
    return installed.stream()
        .filter(set -> set.id() == id && set.whole() && set.table().equals(table))
        .findFirst()
        .orElse(null);
  }

  private TrackedTable follow(InspectedTable table, TrackedTable old) {
    long page = file.rootPage(table.name());
    ChangeCapture.InstalledTriggers triggers = triggersOn(table.name(), old.id());
    Map<String, Integer> kept = ColumnRenameDetector.declared(old, table, triggers);
    TrackedTable next = old.advance(table, page, kept);
    if (table.leftOut() != null) {
      return next.withId(0);
    } else if (old.id() == 0 || !next.key().equals(old.key())) {
      long id = NodeKeys.count(nodeStateStore, NodeKeys.LAST_TABLE_ID) + 1;
      next = next.withId((int) NodeKeys.setCount(nodeStateStore, NodeKeys.LAST_TABLE_ID, id));
      install(table, next);
      capture.logEveryRow(
          next.id(),
          table.sql(),
          predates(table) ? ChangeCapture.Cause.BASELINE : ChangeCapture.Cause.RESCAN);
      if (previous != null && predates(table)) {
        nodeStateStore.put(NodeKeys.listedLate(next.id()), new byte[0]);
      } else if (old.id() != 0) {
        save(next, withNewKey(table, old, next));
      }
      return next;
    }
    // A migration may put the triggers back itself, but only after it has written the rows.
    if (triggers == null || page != old.rootPage() || logWasDropped) {
      next =
          old.advance(
              table,
              page,
              ColumnRenameDetector.byValues(
                  nodeStateStore, old, new WatchedTable(file, table, next), kept));
      capture.logEveryRow(next.id(), table.sql(), ChangeCapture.Cause.RESCAN);
      nodeStateStore.put(NodeKeys.sweep(next.id()), new byte[0]);
      new NodeOutbox(nodeStateStore).reindex(new WatchedTable(file, table, next));
    }
    TableVersions versions = TableVersions.read(nodeStateStore, old);
    save(
        next,
        isRebuilt(table, old, page, versions)
            ? rebuilt(versions, table, old, next)
            : versions.altered(table.hash()));
    // The newest trigger fires first, and these two actions keep a write but skip older triggers.
    boolean mayBeSkipped = table.raises("IGNORE") || table.raises("FAIL");
    if (triggers == null || mayBeSkipped || !triggers.columns().equals(inOrder(next))) {
      capture.uninstall(next.id());
      install(table, next);
    }
    return next;
  }

  /** Any one sign has another cause too: VACUUM moves a table, and a tool may drop its triggers. */
  private boolean isRebuilt(
      InspectedTable table, TrackedTable old, long page, TableVersions versions) {
    boolean lostTriggers =
        installed.stream()
            .noneMatch(set -> set.id() == old.id() && set.table().equals(table.name()));
    return Stream.of(lostTriggers, page != old.rootPage(), !versions.hasHash(table.hash()))
            .filter(sign -> sign)
            .count()
        >= 2;
  }

  private static TableVersions rebuilt(
      TableVersions versions, InspectedTable table, TrackedTable old, TrackedTable next) {
    Map<String, Integer> dropped = new TreeMap<>(old.ids());
    dropped.values().removeAll(next.ids().values());
    List<Integer> added =
        next.ids().values().stream().filter(id -> !old.ids().containsValue(id)).toList();
    return versions.rebuilt(table.hash(), added, dropped);
  }

  /** All rows are sent again under the new key, and must wait until their target has it too. */
  private TableVersions withNewKey(InspectedTable table, TrackedTable old, TrackedTable next) {
    TableVersions versions = rebuilt(TableVersions.read(nodeStateStore, old), table, old, next);
    ColumnChanges key = ColumnChanges.none(table.sql().primaryKey().get(0));
    TableRebuild rebuild = Objects.requireNonNull(versions.scanning());
    return versions.with(rebuild.with(1, Map.of(next.key().get(0), key)).scanned());
  }

  private void save(TrackedTable table, TableVersions versions) {
    nodeStateStore.put(NodeKeys.versions(table.id()), versions.encode());
  }

  private void install(InspectedTable table, TrackedTable tracked) {
    capture.install(tracked.id(), table.sql(), inOrder(tracked));
  }

  private static List<String> inOrder(TrackedTable table) {
    return List.copyOf(new TreeMap<>(table.past().namesNow()).values());
  }

  /** Whether its rows were there before anybody asked for it to be watched. */
  private boolean predates(InspectedTable table) {
    SchemaReport.TableReport was = previous == null ? null : previous.tables().get(table.name());
    return previous == null || (was != null && InspectedTable.NOT_LISTED.equals(was.leftOut()));
  }

  private void release(int id) {
    capture.uninstall(id);
    capture.deleteLogOfTable(id);
    nodeStateStore.delete(NodeKeys.sweep(id));
    nodeStateStore.delete(NodeKeys.versions(id));
    nodeStateStore.delete(NodeKeys.listedLate(id));
    NodeKeys.clear(nodeStateStore, NodeKeys.rows(id));
    NodeKeys.clear(nodeStateStore, NodeKeys.held(id));
  }
}
