package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.replication.internal.RowStates.RowState;
import dev.varve.rollout.internal.RowEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Confirms which suspect rows really differ, and lists them. */
record DifferenceCheck(SqliteReplica replica, StreamInterval interval, boolean sendsLateRows)
    implements SuspectHandler {

  /** A row that differs, though neither file has a change to it still to come. */
  record ConfirmedRow(List<Object> key, RowState ours, RowState theirs) {}

  private record LocalRows(WatchedTable table, RowStates states) {}

  @Override
  public boolean writes() {
    return false;
  }

  @Override
  public void handle(
      ComparedTable table, List<List<Object>> keys, RowStates theirs, TableTally tally) {
    List<ConfirmedRow> rows = confirm(table, keys, theirs, tally);
    for (ConfirmedRow row : sendsLateRows ? sendLateRows(table, rows) : rows) {
      tally.add(row.key, row.ours.exists(), row.theirs.exists());
    }
  }

  List<ConfirmedRow> confirm(
      ComparedTable compared, List<List<Object>> keys, RowStates theirs, TableTally tally) {
    LocalRows local =
        replica.readTarget(
            target -> {
              WatchedTable table = compared.in(target, false);
              return new LocalRows(table, RowStates.read(target, table, compared, keys, false));
            });
    List<ConfirmedRow> rows = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      ConfirmedRow row =
          new ConfirmedRow(keys.get(i), local.states.rows().get(i), theirs.rows().get(i));
      if (row.ours.digest() != row.theirs.digest()) {
        rows.add(row);
      }
    }
    int unequal = rows.size();
    rows.removeIf(row -> row.ours.inFlight() || row.theirs.inFlight());
    if (!rows.isEmpty()) {
      Predicate<Bytes> changed =
          interval.changedBetween(local.table, local.states.position(), theirs.position());
      rows.removeIf(row -> changed.test(local.table.identify(row.key)));
    }
    tally.inFlight += unequal - rows.size();
    return rows;
  }

  /**
   * Sends the rows that the application added to a table before the node listed it, which no
   * trigger saw. Returns the other rows.
   */
  private List<ConfirmedRow> sendLateRows(ComparedTable compared, List<ConfirmedRow> rows) {
    if (!replica.readTarget(
        target -> rows.stream().anyMatch(row -> isLate(target, compared.in(target, false), row)))) {
      return rows;
    }
    return replica.writeTarget(
        target -> {
          WatchedTable table = compared.in(target, false);
          List<ConfirmedRow> others = new ArrayList<>();
          for (ConfirmedRow row : rows) {
            Map<String, @Nullable Object> values = table.rows.read(row.key);
            if (values != null && isLate(target, table, row)) {
              table.remember(table.identify(row.key), values);
              target.send(table, table.identify(row.key), RowEvent.Type.INSERT, values);
            } else {
              others.add(row);
            }
          }
          return others;
        });
  }

  private static boolean isLate(NodeTarget target, WatchedTable table, ConfirmedRow row) {
    if (row.theirs.exists()
        || target.file.notes().get(NodeKeys.listedLate(table.tracked.id())) == null) {
      return false;
    }
    RowDigests known = table.known(table.identify(row.key));
    return known != null && known.unsent();
  }
}
