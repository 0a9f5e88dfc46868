package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.ReplayCounts;
import dev.varve.rollout.internal.ParkedEventQueues;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A node's periodic jobs: replaying parked events, and detecting deletes that fired no trigger. */
final class NodeMaintenance {
  /** The pause after a run, as a multiple of the time that the run took. */
  private static final int PAUSE_FACTOR = 20;

  private final SqliteReplica replica;
  private final ParkedEventQueues queues;
  private final Consumer<String> notes;
  private final Set<String> refused = new HashSet<>();
  private final Set<String> touchedTables = new HashSet<>();
  private long nextRunAt;

  NodeMaintenance(SqliteReplica replica, Consumer<String> notes) {
    this.replica = replica;
    this.notes = notes;
    queues = replica.queues();
    nextRunAt = replica.time.nanos();
    // What was going on when the last run ended is not known.
    Set<String> all = replica.readTarget(target -> target.tables.watched().keySet());
    refused.addAll(all);
    replica.writtenLocally.addAll(all);
  }

  void noteReceived(NodeInbox inbox) {
    refused.addAll(inbox.refused);
    touchedTables.addAll(inbox.touchedTables);
  }

  /** Ends the pause before the next run. */
  void replaySoon() {
    nextRunAt = replica.time.nanos();
  }

  /** Replays what a schema change has made due. */
  void catchUp() {
    for (PendingTable table : queues.pending()) {
      reportReplay(table.table(), queues.catchUp(table.table()));
    }
  }

  private void reportReplay(String table, ReplayCounts counts) {
    if (counts.failed() > 0) {
      refused.add(table);
    }
    if (counts.replayed() > 0) {
      notes.accept(
          "Table %s: %s replayed, %s failed, %s remaining."
              .formatted(table, counts.replayed(), counts.failed(), counts.remaining()));
    }
  }

  /** {@code rebuilding} names the tables that some node has yet to rebuild. */
  void run(List<String> rebuilding) {
    long started = replica.time.nanos();
    if (started - nextRunAt < 0) {
      return;
    }
    catchUp();
    touchedTables.addAll(replica.writtenLocally);
    for (String table : List.copyOf(touchedTables)) {
      if (rebuilding.contains(table)) {
        // Its events wait for the rebuild, whose end replays them.
        continue;
      }
      // A row that conflicted with a parked event may have changed since.
      if (replica.options().policy().autoReplay() && refused.contains(table)) {
        ReplayCounts counts = queues.replay(table);
        refused.remove(table);
        reportReplay(table, counts);
      }
      touchedTables.remove(table);
    }
    List.copyOf(replica.writtenLocally).forEach(this::checkForMissedDeletes);
    long now = replica.time.nanos();
    nextRunAt = now + Math.min(PAUSE_FACTOR * (now - started), Duration.ofSeconds(10).toNanos());
  }

  /** {@code INSERT OR REPLACE} deletes rows in its way, and fires no trigger for them. */
  private void checkForMissedDeletes(String name) {
    Optional<Integer> shortOfRows =
        replica.readTarget(
            target -> {
              WatchedTable table = target.tables.watched().get(name);
              long logged = target.file.capture().logSize();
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
            replica.writeTarget(
                target -> {
                  target
                      .tables
                      .withId(id)
                      .ifPresent(still -> target.file.notes().put(NodeKeys.sweep(id), new byte[0]));
                  return id;
                }));
  }
}
