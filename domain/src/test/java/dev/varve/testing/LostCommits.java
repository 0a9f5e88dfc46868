package dev.varve.testing;

import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Takes a store back in time, as a failover to a standby does. */
public final class LostCommits {
  private LostCommits() {}

  /** Returns the action that takes these partitions back to this moment. */
  public static Runnable standbyOf(Store primary, Set<Partition> partitions) {
    List<Range> all = new ArrayList<>();
    partitions.forEach(
        each -> all.addAll(List.of(Range.all(each, Space.STATE), Range.all(each, Space.LOG))));
    List<Entry> kept = new ArrayList<>();
    for (Range range : all) {
      Scan scan = new Scan(range, false, Integer.MAX_VALUE, Integer.MAX_VALUE);
      kept.addAll(primary.read(snapshot -> snapshot.scan(scan)).entries());
    }
    return () ->
        primary.write(
            partitions,
            transaction -> {
              for (Partition each : partitions) {
                transaction.clear(Range.all(each, Space.STATE));
                transaction.expire(Range.all(each, Space.LOG));
              }
              for (Entry entry : kept) {
                if (entry.key().space() == Space.LOG) {
                  transaction.append(entry.key(), entry.value());
                } else {
                  transaction.put(entry.key(), entry.value());
                }
              }
              return true;
            });
  }
}
