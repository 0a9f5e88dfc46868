package dev.varve.client.spi;

import dev.varve.client.v1.LedgerProto;
import dev.varve.client.v1.LedgerProto.*;
import dev.varve.client.v1.LedgerProto.ListLedgerRequest;
import dev.varve.client.v1.LedgerProto.SearchLedgerRequest;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerQuery;
import dev.varve.ledger.Verification;
import dev.varve.ledger.spi.LedgerEntryValue;
import dev.varve.ledger.spi.LedgerQueryParser;
import dev.varve.ledger.spi.VerificationResult;
import java.util.List;

/** Converts ledger entries, queries and verification results to and from protobuf. */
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

  public static SearchLedgerRequest write(LedgerQuery query) {
    SearchLedgerRequest.Builder out =
        SearchLedgerRequest.newBuilder()
            .setRange(
                ListLedgerRequest.newBuilder()
                    .setFrom(query.from())
                    .setTo(query.to())
                    .setPageSize(query.pageSize())
                    .setCursor(WireConversions.orEmpty(query.cursor())))
            .addAllTypes(query.types().stream().map(Enum::name).toList())
            .setDescending(query.isDescending());
    WireConversions.set(query.actor(), out::setActor);
    WireConversions.set(query.table(), out::setTable);
    WireConversions.set(query.since(), time -> out.setSince(time.toString()));
    WireConversions.set(query.until(), time -> out.setUntil(time.toString()));
    return out.build();
  }

  public static LedgerQuery read(SearchLedgerRequest in) {
    ListLedgerRequest range = in.getRange();
    return LedgerQueryParser.parse(
            in.getTypesList(),
            in.hasSince() ? in.getSince() : null,
            in.hasUntil() ? in.getUntil() : null)
        .between(
            range.hasFrom() ? range.getFrom() : 1, range.hasTo() ? range.getTo() : Long.MAX_VALUE)
        .actor(in.hasActor() ? in.getActor() : null)
        .table(in.hasTable() ? in.getTable() : null)
        .descending(in.getDescending())
        .pageSize(range.getPageSize())
        .after(WireConversions.orNull(range.getCursor()));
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
