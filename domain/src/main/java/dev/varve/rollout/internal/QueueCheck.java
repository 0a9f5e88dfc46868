package dev.varve.rollout.internal;

import dev.varve.catalog.internal.Tables;
import dev.varve.ledger.internal.Check;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.paging.internal.PageSize;
import dev.varve.tenancy.internal.Keyspace;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Checks that a tenant's parked events agree with their stored counts and indexes. Changes nothing.
 */
public final class QueueCheck implements Check {
  private final Tables tables;

  public QueueCheck(Tables tables) {
    this.tables = tables;
  }

  @Override
  public void run(TenantHandle tenant, Check.Report report) {
    Target.Access access = StoreTarget.access(tenant, tables);
    for (String table : access.read(target -> PendingQueue.tables(target.shelf()))) {
      Function<Target, List<Long>> counts =
          target -> {
            PendingQueue queue = new PendingQueue(target, table);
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

  private static long check(Target.Access access, String table, Check.Report report) {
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

  private static SortedMap<Long, Boolean> soundness(Target target, String table, long after) {
    SortedMap<Long, Boolean> sound = new TreeMap<>();
    for (Parked parked : new PendingQueue(target, table).after(after, PageSize.DEFAULT)) {
      boolean indexed =
          parked.rows().stream()
              .allMatch(
                  row -> target.shelf().get(Keyspace.waiting(table, row, parked.seq())) != null);
      sound.put(parked.seq(), indexed && target.hasSeen(parked.event().id()));
    }
    return sound;
  }
}
