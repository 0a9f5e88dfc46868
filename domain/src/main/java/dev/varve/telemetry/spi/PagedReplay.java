package dev.varve.telemetry.spi;

import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.Telemetry;
import java.util.function.Consumer;

/**
 * A re-evaluation of verdicts that the caller advances page by page, so that it does not outrun a
 * slow consumer.
 */
public interface PagedReplay {
  /** Starts such a re-evaluation. The {@link Telemetry} of an embedded store is one. */
  interface Starter {
    PagedReplay begin(ReplayOptions options, Consumer<ReplayResult> each);
  }

  /** Processes one page of the ledger, which may emit results, and returns whether more follow. */
  boolean advance();

  /** Does all that is left. */
  ReplayReport finish();
}
