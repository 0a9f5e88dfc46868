package dev.varve.app.server.grpc;

import dev.varve.Tenant;
import dev.varve.client.spi.ReplayWire;
import dev.varve.client.v1.TelemetryProto.ReplayResponse;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.spi.PagedReplay;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;

/**
 * Streams re-evaluated telemetry verdicts, doing the work only as the client reads the results. The
 * last message has the totals.
 */
final class ReplayStream implements Iterator<ReplayResponse> {
  private static final int RESULTS_A_MESSAGE = 256;

  private final Queue<ReplayResult> ready = new ArrayDeque<>();
  private final PagedReplay reevaluation;
  private boolean more = true;
  private boolean ended;

  /** The cast is safe because a service always opens a store directly, never another service. */
  ReplayStream(Tenant tenant, ReplayOptions options) {
    reevaluation = ((PagedReplay.Starter) tenant.telemetry()).begin(options, ready::add);
  }

  @Override
  public boolean hasNext() {
    return !ended;
  }

  @Override
  public ReplayResponse next() {
    if (ended) {
      throw new NoSuchElementException();
    }
    while (more && ready.isEmpty()) {
      more = reevaluation.advance();
    }
    ReplayResponse.Builder reply = ReplayResponse.newBuilder();
    while (!ready.isEmpty() && reply.getItemsCount() < RESULTS_A_MESSAGE) {
      reply.addItems(ReplayWire.write(ready.remove()));
    }
    ended = !more && ready.isEmpty();
    return (ended ? reply.setTotals(ReplayWire.write(reevaluation.finish())) : reply).build();
  }
}
