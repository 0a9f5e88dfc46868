package dev.varve.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

/** One entry of a tenant's ledger, as it is stored. */
public interface LedgerEntry {
  /** Its place in the chain, from 1. */
  long seq();

  /** A ULID in lower case. */
  String auditId();

  /** The tenant's name. */
  String tenantId();

  /** Unix seconds. Never less than that of the entry before. */
  long eventAt();

  String actorDid();

  /** The name of an {@link EventType}. */
  String eventType();

  /** RFC 8785 JSON. */
  String payloadJson();

  /** The SHA-256, in hex, of the previous entry's {@link #bytes}; 64 zeros in the first. */
  String prevAuditHash();

  /** What is hashed: the six fields from {@link #auditId} on, as UTF-8, joined by 0x1f. */
  default byte[] bytes() {
    return String.join(
            "\u001f",
            auditId(),
            tenantId(),
            Long.toString(eventAt()),
            actorDid(),
            eventType(),
            payloadJson())
        .getBytes(UTF_8);
  }
}
