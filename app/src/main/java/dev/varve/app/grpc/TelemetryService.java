package dev.varve.app.grpc;

import static dev.varve.app.access.Scope.TELEMETRY_EXPIRE;
import static dev.varve.app.access.Scope.TELEMETRY_READ;
import static dev.varve.app.access.Scope.TELEMETRY_WRITE;

import dev.varve.Tenant;
import dev.varve.app.access.TelemetryScopes;
import dev.varve.app.json.Submission;
import dev.varve.app.serving.Serving;
import dev.varve.client.internal.wire.ReplayWire;
import dev.varve.client.internal.wire.TelemetryWire;
import dev.varve.client.internal.wire.Wire;
import dev.varve.client.v1.TelemetryGrpc;
import dev.varve.client.v1.TelemetryProto.ExpireTelemetryResponse;
import dev.varve.client.v1.TelemetryProto.IngestRequest;
import dev.varve.client.v1.TelemetryProto.IngestResponse;
import dev.varve.client.v1.TelemetryProto.ListSubjectsRequest;
import dev.varve.client.v1.TelemetryProto.ListSubjectsResponse;
import dev.varve.client.v1.TelemetryProto.ListVerdictsRequest;
import dev.varve.client.v1.TelemetryProto.ListVerdictsResponse;
import dev.varve.paging.Page;
import dev.varve.telemetry.Expiry;
import dev.varve.telemetry.JudgedRecord;
import io.grpc.ServerServiceDefinition;
import java.util.List;

/**
 * Implements the gRPC service {@code varve.v1.Telemetry}: ingesting readings, and listing and
 * re-evaluating verdicts.
 */
final class TelemetryService {
  private TelemetryService() {}

  static ServerServiceDefinition of(Serving serving) {
    return new Rpcs(serving, TelemetryGrpc.getServiceDescriptor())
            .unary(TelemetryGrpc.getIngestMethod(), TELEMETRY_WRITE, TelemetryService::ingest)
            .unary(
                TelemetryGrpc.getListVerdictsMethod(), TELEMETRY_READ, TelemetryService::verdicts)
            .unary(
                TelemetryGrpc.getListSubjectsMethod(), TELEMETRY_READ, TelemetryService::subjects)
            .unary(
                TelemetryGrpc.getExpireTelemetryMethod(),
                TELEMETRY_EXPIRE,
                (tenant, request) -> expire(tenant))
            .stream(
                TelemetryGrpc.getReplayMethod(),
                TelemetryScopes.forReplay(false),
                (tenant, request) -> new ReplayStream(tenant, ReplayWire.read(request)))
            .stream(
                TelemetryGrpc.getRecordReplayMethod(),
                TelemetryScopes.forReplay(true),
                (tenant, request) ->
                    new ReplayStream(tenant, ReplayWire.read(request).recording(true)))
            .build();
  }

  private static IngestResponse ingest(Tenant tenant, IngestRequest request) {
    Submission.checkCount(request.getRecordsCount());
    List<Submission> records =
        Wire.each(
            request.getRecordsList(),
            record -> Submission.of(record.getId(), () -> TelemetryWire.read(record)));
    return IngestResponse.newBuilder()
        .addAllItems(
            Wire.each(Submission.ingest(tenant.telemetry(), records), TelemetryWire::write))
        .build();
  }

  private static ListVerdictsResponse verdicts(Tenant tenant, ListVerdictsRequest request) {
    Page<JudgedRecord> page = tenant.telemetry().page(TelemetryWire.read(request));
    return ListVerdictsResponse.newBuilder()
        .addAllItems(page.map(TelemetryWire::write).items())
        .setCursor(Wire.orEmpty(page.cursor()))
        .build();
  }

  private static ListSubjectsResponse subjects(Tenant tenant, ListSubjectsRequest request) {
    Page<String> page = tenant.telemetry().subjects(Wire.orNull(request.getCursor()));
    return ListSubjectsResponse.newBuilder()
        .addAllItems(page.items())
        .setCursor(Wire.orEmpty(page.cursor()))
        .build();
  }

  private static ExpireTelemetryResponse expire(Tenant tenant) {
    Expiry expiry = tenant.telemetry().expire();
    return ExpireTelemetryResponse.newBuilder()
        .setDays(expiry.days())
        .setRecords(expiry.records())
        .build();
  }
}
