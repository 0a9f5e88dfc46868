package dev.varve.ledger.spi;

import dev.varve.ledger.LedgerEntry;

/** A {@link LedgerEntry} as a value. */
public record LedgerEntryValue(
    long seq,
    String auditId,
    String tenantId,
    long eventAt,
    String actorDid,
    String eventType,
    String payloadJson,
    String prevAuditHash)
    implements LedgerEntry {}
