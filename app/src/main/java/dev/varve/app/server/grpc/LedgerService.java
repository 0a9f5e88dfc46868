package dev.varve.app.server.grpc;

import static dev.varve.app.server.auth.Scope.LEDGER_EXPIRE;
import static dev.varve.app.server.auth.Scope.LEDGER_READ;
import static dev.varve.app.server.auth.Scope.TENANTS_READ;
import static dev.varve.app.server.auth.Scope.TENANTS_WRITE;

import dev.varve.client.spi.LedgerWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.LedgerGrpc;
import dev.varve.client.v1.LedgerProto.*;
import dev.varve.client.v1.LedgerProto.SearchLedgerRequest;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.Proof;
import dev.varve.paging.Page;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;

/**
 * Implements the gRPC service {@code varve.v1.Ledger}: reading, verifying and expiring ledger
 * entries.
 */
@Factory
final class LedgerService {

  @Singleton
  ServerServiceDefinition definition(GrpcServiceBuilder builder) {
    return builder
        .ledger(
            LedgerGrpc.getGetLedgerSizeMethod(),
            LEDGER_READ,
            TENANTS_READ,
            (ledger, request) ->
                GetLedgerSizeResponse.newBuilder()
                    .setExpiredThrough(ledger.expiredThrough())
                    .setSize(ledger.size())
                    .build())
        .ledger(LedgerGrpc.getListLedgerMethod(), LEDGER_READ, TENANTS_READ, LedgerService::list)
        .ledger(
            LedgerGrpc.getSearchLedgerMethod(), LEDGER_READ, TENANTS_READ, LedgerService::search)
        .ledger(
            LedgerGrpc.getVerifyLedgerMethod(), LEDGER_READ, TENANTS_READ, LedgerService::verify)
        .ledger(
            LedgerGrpc.getGetCheckpointMethod(),
            LEDGER_READ,
            TENANTS_READ,
            (ledger, request) ->
                GetCheckpointResponse.newBuilder()
                    .setCheckpoint(ledger.checkpoint().toString())
                    .build())
        .ledger(
            LedgerGrpc.getListLedgerKeysMethod(),
            LEDGER_READ,
            TENANTS_READ,
            (ledger, request) ->
                ListLedgerKeysResponse.newBuilder()
                    .addAllKeys(WireConversions.each(ledger.keys(), LedgerKey::toString))
                    .build())
        .ledger(LedgerGrpc.getProveMethod(), LEDGER_READ, TENANTS_READ, LedgerService::prove)
        .ledger(
            LedgerGrpc.getGetPeaksMethod(),
            LEDGER_READ,
            TENANTS_READ,
            (ledger, request) ->
                GetPeaksResponse.newBuilder()
                    .addAllHashes(ledger.peaks(request.getTreeSize()))
                    .build())
        .ledger(
            LedgerGrpc.getExpireLedgerMethod(),
            LEDGER_EXPIRE,
            TENANTS_WRITE,
            (ledger, request) ->
                ExpireLedgerResponse.newBuilder().setRemoved(ledger.expire()).build())
        .admin(
            LedgerGrpc.getRotateLedgerKeyMethod(),
            TENANTS_WRITE,
            (varve, request) ->
                RotateLedgerKeyResponse.newBuilder()
                    .setKey(varve.rotateLedgerKey().toString())
                    .build())
        .build(LedgerGrpc.getServiceDescriptor());
  }

  private static ListLedgerResponse list(Ledger ledger, ListLedgerRequest request) {
    return search(ledger, SearchLedgerRequest.newBuilder().setRange(request).build());
  }

  private static ListLedgerResponse search(Ledger ledger, SearchLedgerRequest request) {
    Page<LedgerEntry> page = ledger.page(LedgerWire.read(request));
    return ListLedgerResponse.newBuilder()
        .addAllItems(page.map(LedgerWire::write).items())
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  private static VerifyLedgerResponse verify(Ledger ledger, VerifyLedgerRequest request) {
    String note = request.getCheckpoint();
    return LedgerWire.write(
        note.isEmpty() ? ledger.verify() : ledger.verify(Checkpoint.parse(note)));
  }

  private static ProveResponse prove(Ledger ledger, ProveRequest request) {
    Proof proof =
        switch (request.getClaimCase()) {
          case SEQ -> ledger.proveInclusion(request.getSeq(), request.getTreeSize());
          case SINCE_SIZE -> ledger.proveConsistency(request.getSinceSize(), request.getTreeSize());
          case CLAIM_NOT_SET -> throw WireConversions.unset("it", "seq and since_size");
        };
    return ProveResponse.newBuilder().setProofJson(proof.toJson()).build();
  }
}
