package dev.varve.app.server.grpc;

import static dev.varve.app.server.auth.Scope.TELEMETRY_EXPIRE;
import static dev.varve.app.server.auth.Scope.TELEMETRY_READ;
import static dev.varve.app.server.auth.Scope.TELEMETRY_WRITE;

import dev.varve.Tenant;
import dev.varve.app.json.SubmittedReading;
import dev.varve.app.server.auth.GuardedOption;
import dev.varve.app.server.auth.Scope;
import dev.varve.client.spi.ReplayWire;
import dev.varve.client.spi.TelemetryWire;
import dev.varve.client.spi.WireConversions;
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
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;
import java.util.List;

/**
 * Implements the gRPC service {@code varve.v1.Telemetry}: ingesting readings, and listing and
 * re-evaluating verdicts.
 */
@Factory
final class TelemetryService {

  @Singleton
  ServerServiceDefinition definition(GrpcServiceBuilder builder) {
    return builder
        .unary(TelemetryGrpc.getIngestMethod(), TELEMETRY_WRITE, TelemetryService::ingest)
        .unary(TelemetryGrpc.getListVerdictsMethod(), TELEMETRY_READ, TelemetryService::verdicts)
        .unary(TelemetryGrpc.getListSubjectsMethod(), TELEMETRY_READ, TelemetryService::subjects)
        .unary(
            TelemetryGrpc.getExpireTelemetryMethod(),
            TELEMETRY_EXPIRE,
            (tenant, request) -> expire(tenant))
        .stream(
            TelemetryGrpc.getReplayMethod(),
            // Rules that the caller supplies can probe a measurement, which the ledger hides.
            List.of(Scope.LEDGER_READ, TELEMETRY_READ),
            (tenant, request) -> new ReplayStream(tenant, ReplayWire.read(request)))
        .stream(
            TelemetryGrpc.getRecordReplayMethod(),
            List.of(Scope.LEDGER_READ, TELEMETRY_READ, GuardedOption.RECORD.scope()),
            (tenant, request) -> new ReplayStream(tenant, ReplayWire.read(request).recording(true)))
        .build(TelemetryGrpc.getServiceDescriptor());
  }

  private static IngestResponse ingest(Tenant tenant, IngestRequest request) {
    SubmittedReading.checkCount(request.getRecordsCount());
    List<SubmittedReading> records =
        WireConversions.each(
            request.getRecordsList(),
            record -> SubmittedReading.of(record.getId(), () -> TelemetryWire.read(record)));
    return IngestResponse.newBuilder()
        .addAllItems(
            WireConversions.each(
                SubmittedReading.ingest(tenant.telemetry(), records), TelemetryWire::write))
        .build();
  }

  private static ListVerdictsResponse verdicts(Tenant tenant, ListVerdictsRequest request) {
    Page<JudgedRecord> page = tenant.telemetry().page(TelemetryWire.read(request));
    return ListVerdictsResponse.newBuilder()
        .addAllItems(page.map(TelemetryWire::write).items())
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  private static ListSubjectsResponse subjects(Tenant tenant, ListSubjectsRequest request) {
    Page<String> page = tenant.telemetry().subjects(WireConversions.orNull(request.getCursor()));
    return ListSubjectsResponse.newBuilder()
        .addAllItems(page.items())
        .setCursor(WireConversions.orEmpty(page.cursor()))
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
