package dev.varve.rollout.internal;

import dev.varve.catalog.internal.TableStateReader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.Keyspace;
import java.util.List;
import java.util.Objects;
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
  public void run(LedgerAccess tenant, IntegrityCheck.CheckReporter report) {
    Bytes head = tenant.reader().get(Keyspace.HEAD);
    long queued = 0;
    for (String table :
        TenantEventTarget.read(
            tenant, tables, target -> ParkedEventQueue.tables(target.queueStorage()))) {
      Function<EventTarget, List<Long>> counts =
          target -> {
            ParkedEventQueue queue = new ParkedEventQueue(target, table);
            return List.of(queue.size(), queue.end());
          };
      List<Long> before = TenantEventTarget.read(tenant, tables, counts);
      long found = check(tenant, table, report);
      report.counted("pending_events", found);
      queued += found;
      // A queue that is in use may be longer or shorter by now.
      if (found != before.get(0) && before.equals(TenantEventTarget.read(tenant, tables, counts))) {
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
    long stored = tenant.reader().walk(Keyspace.Family.PARKED.all()).count();
    // Parking or removing an event changes the head.
    if (stored > queued && Objects.equals(head, tenant.reader().get(Keyspace.HEAD))) {
      report.problem(
          "Only " + queued + " of the " + stored + " parked events are in a table's queue.");
    }
  }

  private long check(LedgerAccess tenant, String table, IntegrityCheck.CheckReporter report) {
    long found = 0;
    for (long through = 0; ; ) {
      long from = through;
      SortedMap<Long, Boolean> sound =
          TenantEventTarget.read(tenant, tables, target -> soundness(target, table, from));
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

  private SortedMap<Long, Boolean> soundness(EventTarget target, String table, long after) {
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
