package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.ChangeCapture;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Copies a peer's rows into a joining file. A local write that has not been sent survives if the
 * peer still has the row that it was made on. Otherwise it would put old values over newer ones,
 * and the peer's row wins.
 */
final class JoinCopy implements SuspectHandler {
  private static final int BATCH = 1_000;

  private final SqliteReplica replica;
  private final String peer;

  /** The keys of the rows that the application has written, by table id and identity. */
  private final Map<Integer, Map<Bytes, List<Object>>> written = new HashMap<>();

  private long readThrough;

  JoinCopy(SqliteReplica replica, String peer) {
    this.replica = replica;
    this.peer = peer;
  }

  @Override
  public boolean writes() {
    return true;
  }

  @Override
  public List<List<Object>> extraSuspects(ComparedTable compared) {
    return replica.readTarget(
        target -> List.copyOf(writtenRows(target, compared.in(target, false)).values()));
  }

  private Map<Bytes, List<Object>> writtenRows(NodeTarget target, WatchedTable wanted) {
    List<ChangeCapture.LoggedChange> batch;
    do {
      batch = target.file.capture().after(readThrough, BATCH);
      for (ChangeCapture.LoggedChange line : batch) {
        WatchedTable table = target.tables.withId(line.id()).orElse(null);
        List<Object> key = table == null ? null : table.keyOf(line);
        if (table != null && key != null && line.cause() == ChangeCapture.Cause.WRITE) {
          written.computeIfAbsent(line.id(), id -> new HashMap<>()).put(table.identify(key), key);
        }
        readThrough = line.position();
      }
    } while (batch.size() == BATCH);
    return written.getOrDefault(wanted.tracked.id(), Map.of());
  }

  @Override
  public void handle(
      ComparedTable compared, List<List<Object>> keys, RowStates theirs, TableTally tally) {
    replica.transact(
        target -> {
          WatchedTable table = compared.in(target, false);
          Set<Bytes> local = writtenRows(target, table).keySet();
          RowReplacer replacer =
              new RowReplacer(target, table, compared, "replaced by a join from " + peer);
          Map<Bytes, PlannedRow> plans = new LinkedHashMap<>();
          for (int i = 0; i < keys.size(); i++) {
            PlannedRow plan = replacer.plan(keys.get(i), theirs.rows().get(i));
            if (!target.outbox.forRow(table.tracked.id(), plan.identity()).isEmpty()) {
              continue;
            }
            if (replacer.digest(plan.was()) == theirs.rows().get(i).digest()) {
              // With these digests, a line in the log finds nothing to send.
              table.remember(plan.identity(), plan.was());
            } else if (!local.contains(plan.identity()) || !wasWrittenOn(table, plan)) {
              plans.put(plan.identity(), plan);
            }
          }
          replacer.replace(List.copyOf(plans.values()), tally);
          target.file.capture().deleteLogAfter(readThrough);
          return plans;
        });
  }

  /** Whether the peer's row is the one that this file had before the application wrote it. */
  private static boolean wasWrittenOn(WatchedTable table, PlannedRow plan) {
    RowDigests base = table.known(plan.identity());
    Map<String, @Nullable Object> theirs = plan.next();
    if (base == null) {
      return theirs == null;
    }
    return theirs != null && table.changed(theirs, base).isEmpty();
  }
}
