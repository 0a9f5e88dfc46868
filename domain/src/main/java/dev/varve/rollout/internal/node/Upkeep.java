package dev.varve.rollout.internal.node;

import dev.varve.encoding.internal.Bytes;
import dev.varve.ports.internal.sql.SqlIndex;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.ReplayCounts;
import dev.varve.rollout.internal.Backlog;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A node's periodic jobs: replaying parked events, and detecting deletes that fired no trigger. */
final class Upkeep {
  /** The pause after a run, as a multiple of the time that the run took. */
  private static final int REST = 20;

  private final Replica replica;
  private final Backlog backlog;
  private final Consumer<String> notes;
  private final Set<String> refused = new HashSet<>();
  private final Set<String> stirred = new HashSet<>();
  private long restsUntil;

  Upkeep(Replica replica, Consumer<String> notes) {
    this.replica = replica;
    this.notes = notes;
    backlog = replica.backlog();
    restsUntil = replica.time.nanos();
    // What was going on when the last run ended is not known.
    Set<String> all = replica.look(target -> target.tables.watched().keySet());
    refused.addAll(all);
    replica.writtenLocally.addAll(all);
  }

  void heard(Inbox inbox) {
    refused.addAll(inbox.refused);
    stirred.addAll(inbox.stirred);
  }

  /** Replays what a schema change has made due. */
  void catchUp() {
    for (PendingTable table : backlog.pending()) {
      tell(table.table(), backlog.catchUp(table.table()));
    }
  }

  private void tell(String table, ReplayCounts counts) {
    if (counts.failed() > 0) {
      refused.add(table);
    }
    if (counts.replayed() > 0) {
      notes.accept(
          "Table %s: %s replayed, %s failed, %s remaining."
              .formatted(table, counts.replayed(), counts.failed(), counts.remaining()));
    }
  }

  void run() {
    long started = replica.time.nanos();
    if (started - restsUntil < 0) {
      return;
    }
    catchUp();
    stirred.addAll(replica.writtenLocally);
    for (String table : List.copyOf(stirred)) {
      // A row that conflicted with a parked event may have changed since.
      if (replica.options().policy().autoReplay() && refused.contains(table)) {
        ReplayCounts counts = backlog.replay(table);
        refused.remove(table);
        tell(table, counts);
      }
      stirred.remove(table);
    }
    List.copyOf(replica.writtenLocally).forEach(this::audit);
    long now = replica.time.nanos();
    restsUntil = now + Math.min(REST * (now - started), Duration.ofSeconds(10).toNanos());
  }

  /** {@code INSERT OR REPLACE} deletes rows in its way, and fires no trigger for them. */
  private void audit(String name) {
    Optional<Integer> shortOfRows =
        replica.look(
            target -> {
              Watched table = target.tables.watched().get(name);
              long logged = target.file.capture().logged();
              if (table == null
                  || table.found.sql().indexes().stream().noneMatch(SqlIndex::unique)) {
                replica.writtenLocally.remove(name);
                return Optional.empty();
              } else if (logged == 0) {
                replica.writtenLocally.remove(name);
              }
              Bytes rows = NodeKeys.rows(table.tracked.id());
              long known = target.file.notes().count(rows.array(), rows.pastPrefix().array());
              return Optional.of(table.tracked.id())
                  .filter(id -> known > table.rows.count() + logged);
            });
    shortOfRows.ifPresent(
        id ->
            replica.change(
                target -> {
                  target
                      .tables
                      .withId(id)
                      .ifPresent(still -> target.file.notes().put(NodeKeys.sweep(id), new byte[0]));
                  return id;
                }));
  }
}
