package dev.varve.replication.internal;

import java.util.ArrayList;
import java.util.List;

/** Gives the rows that really differ the peer's values. It sends no events. */
record RowRepair(DifferenceCheck check, String peer) implements SuspectHandler {
  @Override
  public boolean writes() {
    return true;
  }

  @Override
  public void handle(
      ComparedTable compared, List<List<Object>> keys, RowStates theirs, TableTally tally) {
    List<DifferenceCheck.ConfirmedRow> rows = check.confirm(compared, keys, theirs, tally);
    if (rows.isEmpty()) {
      return;
    }
    check
        .replica()
        .writeTarget(
            target -> {
              WatchedTable table = compared.in(target, false);
              RowReplacer replacer =
                  new RowReplacer(target, table, compared, "replaced by a repair from " + peer);
              List<PlannedRow> plans = new ArrayList<>();
              for (DifferenceCheck.ConfirmedRow row : rows) {
                PlannedRow plan = replacer.plan(row.key(), row.theirs());
                // The row may have been written since it was confirmed.
                if (replacer.digest(plan.was()) == row.ours().digest()
                    && target.outbox.forRow(table.tracked.id(), plan.identity()).isEmpty()) {
                  plans.add(plan);
                } else {
                  tally.inFlight++;
                }
              }
              replacer.replace(plans, tally);
              return plans;
            });
  }
}
