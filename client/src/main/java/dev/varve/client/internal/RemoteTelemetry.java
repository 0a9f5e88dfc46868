package dev.varve.client.internal;

import dev.varve.client.spi.ReplayWire;
import dev.varve.client.spi.TelemetryWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.TelemetryGrpc;
import dev.varve.client.v1.TelemetryProto.ExpireTelemetryRequest;
import dev.varve.client.v1.TelemetryProto.ExpireTelemetryResponse;
import dev.varve.client.v1.TelemetryProto.IngestRequest;
import dev.varve.client.v1.TelemetryProto.IngestResponse;
import dev.varve.client.v1.TelemetryProto.ListSubjectsRequest;
import dev.varve.client.v1.TelemetryProto.ListSubjectsResponse;
import dev.varve.client.v1.TelemetryProto.ListVerdictsResponse;
import dev.varve.client.v1.TelemetryProto.ReplayResponse;
import dev.varve.error.spi.VarveLimits;
import dev.varve.paging.Page;
import dev.varve.telemetry.Expiry;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.VerdictQuery;
import dev.varve.telemetry.spi.TelemetryResults;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A tenant's {@link Telemetry}, over gRPC. */
record RemoteTelemetry(TenantRpcClient client) implements Telemetry {
  private static final int RECORDS_A_CALL = 1_000;
  private static final int BYTES_A_CALL = VarveLimits.REQUEST_BYTES / 2;

  @Override
  public List<IngestResult> ingestAll(List<TelemetryRecord> records) {
    List<IngestResult> results = new ArrayList<>(records.size());
    Iterator<TelemetryRecord> rest = records.iterator();
    do {
      IngestRequest.Builder request = IngestRequest.newBuilder();
      for (int bytes = 0;
          rest.hasNext() && request.getRecordsCount() < RECORDS_A_CALL && bytes < BYTES_A_CALL; ) {
        IngestRequest.Reading reading = TelemetryWire.write(rest.next());
        request.addRecords(reading);
        bytes += reading.getSerializedSize();
      }
      IngestResponse reply =
          client.writeRepeatable(TelemetryGrpc.getIngestMethod(), request.build());
      results.addAll(WireConversions.each(reply.getItemsList(), TelemetryWire::read));
    } while (rest.hasNext());
    return Collections.unmodifiableList(results);
  }

  @Override
  public Page<JudgedRecord> page(VerdictQuery query) {
    ListVerdictsResponse page =
        client.read(TelemetryGrpc.getListVerdictsMethod(), TelemetryWire.write(query));
    return WireConversions.page(page.getItemsList(), page.getCursor(), TelemetryWire::read);
  }

  @Override
  public Page<String> subjects(@Nullable String cursor) {
    ListSubjectsResponse page =
        client.read(
            TelemetryGrpc.getListSubjectsMethod(),
            ListSubjectsRequest.newBuilder().setCursor(WireConversions.orEmpty(cursor)).build());
    return Page.of(page.getItemsList(), WireConversions.orNull(page.getCursor()));
  }

  @Override
  public Expiry expire() {
    ExpireTelemetryResponse reply =
        client
            .withoutDeadline()
            .writeRepeatable(
                TelemetryGrpc.getExpireTelemetryMethod(),
                ExpireTelemetryRequest.getDefaultInstance());
    return new TelemetryResults.ExpiryValue(reply.getDays(), reply.getRecords());
  }

  @Override
  public ReplayReport replay(ReplayOptions options, Consumer<ReplayResult> each) {
    ReplayResponse last =
        client.withoutDeadline().stream(
            options.isRecording()
                ? TelemetryGrpc.getRecordReplayMethod()
                : TelemetryGrpc.getReplayMethod(),
            ReplayWire.write(options),
            options.isRecording() ? RetriedCall.Effect.EACH_TIME : RetriedCall.Effect.NONE,
            reply -> reply.getItemsList().forEach(item -> each.accept(ReplayWire.read(item))));
    return ReplayWire.read(last.getTotals());
  }
}
