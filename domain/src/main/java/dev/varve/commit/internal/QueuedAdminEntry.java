package dev.varve.commit.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.Ulid;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.StoredLedgerEntry;
import dev.varve.ledger.spi.LedgerEntryValue;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Instant;

/**
 * An entry of the admin ledger that is committed and not yet appended. See {@link AdminQueue}.
 *
 * @param position orders it among the queued entries
 * @param attempt which try of its commit wrote it
 * @param type the name of an {@link dev.varve.ledger.EventType}
 * @param payload canonical JSON
 */
public record QueuedAdminEntry(
    long position,
    String tenant,
    int attempt,
    Ulid id,
    Instant time,
    String actorDid,
    String type,
    String payload) {

  public static QueuedAdminEntry decode(Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a queued entry of the admin ledger");
    return new QueuedAdminEntry(
        in.count(),
        in.text(),
        in.smallCount(),
        new Ulid(in.fixed(), in.fixed()),
        in.time(),
        in.text(),
        in.text(),
        in.text());
  }

  public TypedKey key() {
    return Keyspace.queuedAdminEntry(position, tenant);
  }

  byte[] encode() {
    return new ByteWriter()
        .count(position)
        .text(tenant)
        .count(attempt)
        .fixed(id.high())
        .fixed(id.low())
        .time(time)
        .text(actorDid)
        .text(type)
        .text(payload)
        .toChecksummedBytes();
  }

  /** Appends the entry to the admin ledger, and returns the head after it. */
  LedgerHead appendTo(WritableTenantView system, LedgerHead head) {
    Instant at = time.isAfter(head.lastTime()) ? time : head.lastTime();
    LedgerEntry entry =
        new LedgerEntryValue(
            head.size() + 1, id.toString(), "", at.getEpochSecond(), actorDid, type, payload, "");
    return head.append(
        system, new StoredLedgerEntry(attempt, head.lastHash(), Bytes.wrap(entry.bytes())), at);
  }
}
