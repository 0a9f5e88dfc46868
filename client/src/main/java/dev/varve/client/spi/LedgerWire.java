package dev.varve.client.spi;

import dev.varve.client.v1.LedgerProto;
import dev.varve.client.v1.LedgerProto.*;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Verification;
import dev.varve.ledger.spi.LedgerEntryValue;
import dev.varve.ledger.spi.VerificationResult;
import java.util.List;

/** Converts ledger entries and verification results to and from protobuf. */
public final class LedgerWire {
  private LedgerWire() {}

  public static LedgerProto.LedgerEntry write(LedgerEntry entry) {
    return LedgerProto.LedgerEntry.newBuilder()
        .setSeq(entry.seq())
        .setAuditId(entry.auditId())
        .setTenantId(entry.tenantId())
        .setEventAt(entry.eventAt())
        .setActorDid(entry.actorDid())
        .setEventType(entry.eventType())
        .setPayloadJson(entry.payloadJson())
        .setPrevAuditHash(entry.prevAuditHash())
        .build();
  }

  public static LedgerEntry read(LedgerProto.LedgerEntry in) {
    return new LedgerEntryValue(
        in.getSeq(),
        in.getAuditId(),
        in.getTenantId(),
        in.getEventAt(),
        in.getActorDid(),
        in.getEventType(),
        in.getPayloadJson(),
        in.getPrevAuditHash());
  }

  public static VerifyLedgerResponse write(Verification found) {
    VerifyLedgerResponse.Builder out =
        VerifyLedgerResponse.newBuilder()
            .setVerified(found.verified())
            .setExpired(found.expired())
            .addAllWarnings(found.warnings());
    found.firstBadSeq().ifPresent(out::setFirstBadSeq);
    WireConversions.set(found.problem(), out::setProblem);
    return out.build();
  }

  public static Verification read(VerifyLedgerResponse in) {
    return new VerificationResult(
        in.getVerified(),
        in.getExpired(),
        WireConversions.optional(in.hasFirstBadSeq(), in.getFirstBadSeq()),
        in.hasProblem() ? in.getProblem() : null,
        List.copyOf(in.getWarningsList()));
  }
}
