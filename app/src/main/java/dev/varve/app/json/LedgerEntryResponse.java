package dev.varve.app.json;

import dev.varve.ledger.LedgerEntry;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * One entry of a ledger.
 *
 * @param seq the entry's position in the ledger, from 1
 * @param auditId the entry's unique id
 * @param tenantId the tenant whose ledger this is
 * @param eventAt when it happened, in Unix seconds
 * @param actorDid who did it
 * @param eventType what kind of change it records
 * @param payloadJson the details, as the JSON text that is hashed
 * @param prevAuditHash the hash of the previous entry, in hex
 */
@Schema(name = "Entry")
public record LedgerEntryResponse(
    long seq,
    String auditId,
    String tenantId,
    long eventAt,
    String actorDid,
    String eventType,
    String payloadJson,
    String prevAuditHash) {
  public static LedgerEntryResponse of(LedgerEntry entry) {
    return new LedgerEntryResponse(
        entry.seq(),
        entry.auditId(),
        entry.tenantId(),
        entry.eventAt(),
        entry.actorDid(),
        entry.eventType(),
        entry.payloadJson(),
        entry.prevAuditHash());
  }
}
