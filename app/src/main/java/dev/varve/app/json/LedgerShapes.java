package dev.varve.app.json;

import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Verification;

/** The ledger's results as JSON. */
public final class LedgerShapes {
  private LedgerShapes() {}

  public static Shape entry(LedgerEntry entry) {
    return Shape.of("seq", entry.seq())
        .with("audit_id", entry.auditId())
        .with("tenant_id", entry.tenantId())
        .with("event_at", entry.eventAt())
        .with("actor_did", entry.actorDid())
        .with("event_type", entry.eventType())
        .with("payload_json", entry.payloadJson())
        .with("prev_audit_hash", entry.prevAuditHash());
  }

  public static Shape verification(Verification result) {
    return Shape.of("intact", result.intact())
        .with("verified", result.verified())
        .with("first_bad_seq", result.firstBadSeq())
        .with("problem", result.problem());
  }
}
