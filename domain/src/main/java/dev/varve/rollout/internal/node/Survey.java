package dev.varve.rollout.internal.node;

import dev.varve.ports.internal.node.Capture;
import dev.varve.ports.internal.node.NodeFile;
import dev.varve.ports.internal.node.Notes;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings a node's triggers and stored table metadata up to date with the SQLite file's schema, in
 * one transaction.
 */
final class Survey {
  private final NodeFile file;
  private final Notes notes;
  private final Capture capture;
  private final Map<String, Tracked> before;
  private final List<Capture.Installed> installed;
  private final @Nullable SchemaReport previous;

  Survey(NodeFile file, @Nullable SchemaReport previous) {
    this.file = file;
    this.previous = previous;
    notes = file.notes();
    capture = file.capture();
    before = Tracked.all(notes);
    installed = capture.installed();
  }

  void run(List<FoundTable> tables) {
    Set<String> names = tables.stream().map(FoundTable::name).collect(Collectors.toSet());
    Map<String, Tracked> after = new TreeMap<>();
    before.forEach((name, old) -> after.put(name, old.withId(0)));
    for (FoundTable table : tables) {
      if (table.schema() != null) {
        after.put(table.name(), follow(table, earlier(table.name(), names)));
      }
    }
    Set<Integer> live = after.values().stream().map(Tracked::id).collect(Collectors.toSet());
    Stream.concat(
            before.values().stream().map(Tracked::id),
            installed.stream().map(Capture.Installed::id))
        .filter(id -> id != 0 && !live.contains(id))
        .forEach(this::release);
    after.values().forEach(table -> table.save(notes));
    NodeKeys.setCount(notes, NodeKeys.COOKIE, file.schemaCookie());
  }

  /** What was known of the table: under its name, or under one that its triggers came from. */
  private Tracked earlier(String name, Set<String> names) {
    Tracked same = before.getOrDefault(name, Tracked.unknown(name));
    return same.id() != 0
        ? same
        : before.values().stream()
            .filter(old -> !names.contains(old.name()) && triggersOn(name, old.id()) != null)
            .findFirst()
            .orElse(same);
  }

  private Capture.@Nullable Installed triggersOn(String table, int id) {
    return installed.stream()
        .filter(set -> set.id() == id && set.whole() && set.table().equals(table))
        .findFirst()
        .orElse(null);
  }

  private Tracked follow(FoundTable table, Tracked old) {
    long page = file.rootPage(table.name());
    Capture.Installed triggers = triggersOn(table.name(), old.id());
    Map<String, Integer> kept = Renames.declared(old, table, triggers);
    Tracked next = old.advance(table, page, kept);
    if (table.leftOut() != null) {
      return next.withId(0);
    } else if (old.id() == 0 || !next.key().equals(old.key())) {
      long id = NodeKeys.count(notes, NodeKeys.LAST_TABLE_ID) + 1;
      next = next.withId((int) NodeKeys.setCount(notes, NodeKeys.LAST_TABLE_ID, id));
      install(table, next);
      capture.logEveryRow(
          next.id(), table.sql(), predates(table) ? Capture.Cause.BASELINE : Capture.Cause.RESCAN);
      return next;
    }
    // A migration may put the triggers back itself, but only after it has written the rows.
    if (triggers == null || page != old.rootPage()) {
      next =
          old.advance(
              table, page, Renames.byValues(notes, old, new Watched(file, table, next), kept));
      capture.logEveryRow(next.id(), table.sql(), Capture.Cause.RESCAN);
      notes.put(NodeKeys.sweep(next.id()), new byte[0]);
      new Outbox(notes).refile(new Watched(file, table, next));
    }
    if (triggers == null || !triggers.columns().equals(inOrder(next))) {
      capture.uninstall(next.id());
      install(table, next);
    }
    return next;
  }

  private void install(FoundTable table, Tracked tracked) {
    capture.install(tracked.id(), table.sql(), inOrder(tracked));
  }

  private static List<String> inOrder(Tracked table) {
    return List.copyOf(new TreeMap<>(table.past().namesNow()).values());
  }

  /** Whether its rows were there before anybody asked for it to be watched. */
  private boolean predates(FoundTable table) {
    SchemaReport.TableReport was = previous == null ? null : previous.tables().get(table.name());
    return previous == null || (was != null && FoundTable.NOT_LISTED.equals(was.leftOut()));
  }

  private void release(int id) {
    capture.uninstall(id);
    capture.forgetTable(id);
    notes.delete(NodeKeys.sweep(id));
    notes.clear(NodeKeys.rows(id).array(), NodeKeys.rows(id).pastPrefix().array());
  }
}
