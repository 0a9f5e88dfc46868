package dev.varve.app.server.grpc;

import dev.varve.Tenant;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.WaitingReaders;
import dev.varve.audit.AsOf;
import dev.varve.audit.ChangeFeed;
import dev.varve.audit.RowVersion;
import dev.varve.audit.TableAudit;
import dev.varve.client.spi.AuditWire;
import dev.varve.client.spi.ValueWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.AuditGrpc;
import dev.varve.client.v1.AuditProto.EraseRowRequest;
import dev.varve.client.v1.AuditProto.EraseRowResponse;
import dev.varve.client.v1.AuditProto.GetRowAsOfRequest;
import dev.varve.client.v1.AuditProto.GetRowAsOfResponse;
import dev.varve.client.v1.AuditProto.GetRowHistoryRequest;
import dev.varve.client.v1.AuditProto.GetRowHistoryResponse;
import dev.varve.client.v1.AuditProto.ProveRowRequest;
import dev.varve.client.v1.AuditProto.ProveRowResponse;
import dev.varve.client.v1.AuditProto.ReadChangesRequest;
import dev.varve.client.v1.AuditProto.ReadChangesResponse;
import dev.varve.ledger.Proof;
import dev.varve.paging.Page;
import dev.varve.schema.Fingerprint;
import io.grpc.Context;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;

/** Implements the gRPC service {@code varve.v1.Audit}: row history, proofs, erasure and changes. */
@Factory
final class AuditService {
  @Singleton
  ServerServiceDefinition definition(GrpcServiceBuilder builder, WaitingReaders readers) {
    return builder
        .unary(AuditGrpc.getGetRowHistoryMethod(), Scope.RECORDS_READ, AuditService::history)
        .unary(AuditGrpc.getGetRowAsOfMethod(), Scope.RECORDS_READ, AuditService::getAsOf)
        .unary(
            AuditGrpc.getProveRowMethod(),
            Scope.RECORDS_READ,
            any -> List.of(Scope.LEDGER_READ),
            AuditService::prove)
        .unary(AuditGrpc.getEraseRowMethod(), Scope.RECORDS_ERASE, AuditService::erase)
        .stream(
            AuditGrpc.getReadChangesMethod(),
            Scope.RECORDS_READ,
            (tenant, request) -> changes(readers, tenant, request))
        .build(AuditGrpc.getServiceDescriptor());
  }

  private static GetRowHistoryResponse history(Tenant tenant, GetRowHistoryRequest request) {
    Page<RowVersion> page =
        tenant
            .audit(request.getTable())
            .historyPage(
                ValueWire.readAll(request.getKeyList()),
                request.getPageSize(),
                WireConversions.orNull(request.getCursor()));
    return GetRowHistoryResponse.newBuilder()
        .addAllItems(WireConversions.each(page.items(), AuditWire::write))
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  private static GetRowAsOfResponse getAsOf(Tenant tenant, GetRowAsOfRequest request) {
    TableAudit table = tenant.audit(request.getTable());
    Fingerprint pin = WireConversions.fingerprint(request.getFingerprint());
    GetRowAsOfResponse.Builder found = GetRowAsOfResponse.newBuilder();
    (pin == null ? table : table.pinnedTo(pin))
        .getAsOf(AsOf.parse(request.getAsOf()), ValueWire.readAll(request.getKeyList()).toArray())
        .map(ValueWire::writeRow)
        .ifPresent(found::setRow);
    return found.build();
  }

  private static ProveRowResponse prove(Tenant tenant, ProveRowRequest request) {
    AsOf when = request.getAsOf().isEmpty() ? AsOf.latest() : AsOf.parse(request.getAsOf());
    Object[] key = ValueWire.readAll(request.getKeyList()).toArray();
    Proof proof = tenant.audit(request.getTable()).proveAsOf(when, request.getTreeSize(), key);
    return ProveRowResponse.newBuilder().setProofJson(proof.toJson()).build();
  }

  private static EraseRowResponse erase(Tenant tenant, EraseRowRequest request) {
    return AuditWire.write(
        tenant.audit(request.getTable()).erase(ValueWire.readAll(request.getKeyList()).toArray()));
  }

  private static Iterator<ReadChangesResponse> changes(
      WaitingReaders readers, Tenant tenant, ReadChangesRequest request) {
    ChangeFeed feed = tenant.changes(request.getTablesList().toArray(String[]::new));
    Duration wait = WireConversions.read(request.getWait());
    return AuditWire.write(
        readers.page(tenant.name(), feed, request.getFrom(), wait, Context.current()::isCancelled));
  }
}
