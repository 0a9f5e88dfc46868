package dev.varve.ledger.internal;

import dev.varve.encoding.spi.JsonReader;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.tenancy.internal.RetentionClass;
import java.util.Map;
import java.util.Optional;

/**
 * The payload of a {@link EventType#LEDGER_EXPIRED} entry, which records how far retention has
 * removed the ledger's oldest entries.
 *
 * @param through the last entry that is gone
 * @param lastHash its hash, which the first entry that remains holds too
 */
record LedgerExpiryPayload(long through, String lastHash) {
  Map<String, Object> payload(long from, RetentionClass retention) {
    return Map.of(
        "from", from,
        "through", through,
        "last_hash", lastHash,
        "retention_class", retention.toString());
  }

  /** Empty if the entry records something else. */
  static Optional<LedgerExpiryPayload> in(LedgerEntry entry) {
    return entry.eventType().equals(EventType.LEDGER_EXPIRED.name())
            && JsonReader.parse(entry.payloadJson()) instanceof Map<?, ?> payload
            && payload.get("through") instanceof Number through
            && payload.get("last_hash") instanceof String lastHash
        ? Optional.of(new LedgerExpiryPayload(through.longValue(), lastHash))
        : Optional.empty();
  }
}
