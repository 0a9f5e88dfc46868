package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.catalog.Catalog;
import dev.varve.error.VarveException;
import java.util.Timer;
import java.util.TimerTask;

/** Polls a table's backfill and shows its progress, whichever process is running the backfill. */
final class BackfillProgressPoller implements AutoCloseable {
  private static final long POLL_MILLIS = 500;

  private final ProgressMeter progress;
  private final Timer timer = new Timer("varve-backfill-watch", true);
  private long shown;

  BackfillProgressPoller(CommandContext call, Catalog catalog, String table) {
    progress = call.notices().progress("Ensuring " + table, "rows");
    if (call.processContext().errIsTerminal()) {
      TimerTask poll =
          new TimerTask() {
            @Override
            public void run() {
              poll(catalog, table);
            }
          };
      timer.schedule(poll, POLL_MILLIS, POLL_MILLIS);
    }
  }

  private void poll(Catalog catalog, String table) {
    try {
      long rows = Math.max(shown, catalog.describe(table).backfilledRows().orElse(0));
      progress.advance(rows - shown);
      shown = rows;
    } catch (VarveException reportedByTheChangeIfItMatters) {
      // The table may not exist yet, or the token may not read the catalog.
    }
  }

  @Override
  public void close() {
    timer.cancel();
    progress.close();
  }
}
