package dev.varve.rollout.internal;

import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.paging.internal.PageSize;
import dev.varve.storage.internal.Keyspace;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Checks that a tenant's parked events agree with their stored counts and indexes. Changes nothing.
 */
public final class ParkedQueueCheck implements IntegrityCheck {
  private final TableStateReader tables;

  public ParkedQueueCheck(TableStateReader tables) {
    this.tables = tables;
  }

  @Override
  public void run(TenantHandle tenant, IntegrityCheck.CheckReporter report) {
    EventTarget.TargetAccess access = TenantEventTarget.access(tenant, tables);
    for (String table : access.read(target -> ParkedEventQueue.tables(target.queueStorage()))) {
      Function<EventTarget, List<Long>> counts =
          target -> {
            ParkedEventQueue queue = new ParkedEventQueue(target, table);
            return List.of(queue.size(), queue.end());
          };
      List<Long> before = access.read(counts);
      long found = check(access, table, report);
      report.counted("pending_events", found);
      // A queue that is in use may be longer or shorter by now.
      if (found != before.get(0) && before.equals(access.read(counts))) {
        report.problem(
            "Table "
                + table
                + " has "
                + found
                + " parked events, and counts "
                + before.get(0)
                + ".");
      }
    }
  }

  private static long check(
      EventTarget.TargetAccess access, String table, IntegrityCheck.CheckReporter report) {
    long found = 0;
    for (long through = 0; ; ) {
      long from = through;
      SortedMap<Long, Boolean> sound = access.read(target -> soundness(target, table, from));
      if (sound.isEmpty()) {
        return found;
      }
      sound.forEach(
          (seq, isSound) -> {
            if (!isSound) {
              report.problem(
                  "Parked event " + seq + " of table " + table + " is missing from an index.");
            }
          });
      found += sound.size();
      through = sound.lastKey();
    }
  }

  private static SortedMap<Long, Boolean> soundness(EventTarget target, String table, long after) {
    SortedMap<Long, Boolean> sound = new TreeMap<>();
    for (ParkedEvent parked : new ParkedEventQueue(target, table).after(after, PageSize.DEFAULT)) {
      boolean indexed =
          parked.rows().stream()
              .allMatch(
                  row ->
                      target.queueStorage().get(Keyspace.waiting(table, row, parked.seq()))
                          != null);
      sound.put(parked.seq(), indexed && target.hasSeen(parked.event().id()));
    }
    return sound;
  }
}
