package dev.varve.ledger.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.LedgerEntry;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * A ledger entry as the store holds it: the exact bytes that are hashed, after the previous entry's
 * hash. It has no checksum of its own, so that an edited entry can still be listed and identified.
 *
 * @param attempt which try of its commit wrote it; with the entry's id, that commit's identity
 */
record StoredEntry(int attempt, Hash previous, Bytes bytes) {
  private static final int FIELDS = 6;
  private static final Pattern SECONDS = Pattern.compile("0|[1-9]\\d{0,17}");

  static StoredEntry decode(Bytes stored) {
    Unpacker in = Unpacker.of(stored.array(), "a ledger entry");
    return new StoredEntry(in.smallCount(), in.hash(), Bytes.wrap(in.rest()));
  }

  /** An entry that came from outside the store. */
  static StoredEntry of(LedgerEntry entry) {
    Hash previous = Hash.fromBytes(HexFormat.of().parseHex(entry.prevAuditHash()));
    return new StoredEntry(0, previous, Bytes.wrap(entry.bytes()));
  }

  byte[] encode() {
    return new Packer().count(attempt).hash(previous).raw(bytes.array()).toBytes();
  }

  Hash hash() {
    return Hash.of(bytes.array());
  }

  Hash leaf() {
    return Merkle.leaf(bytes.array());
  }

  LedgerEntry toEntry(long seq) {
    String[] fields = new String(bytes.array(), UTF_8).split("\u001f", -1);
    if (fields.length != FIELDS || !SECONDS.matcher(fields[2]).matches()) {
      throw Errors.corrupt("read ledger entry " + seq, "it does not have an entry's six fields");
    }
    return new ChainEntry(
        seq,
        fields[0],
        fields[1],
        Long.parseLong(fields[2]),
        fields[3],
        fields[4],
        fields[5],
        previous.toString());
  }
}
