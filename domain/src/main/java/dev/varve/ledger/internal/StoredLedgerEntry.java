package dev.varve.ledger.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.spi.LedgerEntryValue;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * A ledger entry as the store holds it: the exact bytes that are hashed, after the previous entry's
 * hash. It has no checksum of its own, so that an edited entry can still be listed and identified.
 *
 * @param attempt which try of its commit wrote it; with the entry's id, that commit's identity
 */
public record StoredLedgerEntry(int attempt, Hash previous, Bytes bytes) {
  private static final int FIELDS = 6;
  private static final Pattern SECONDS = Pattern.compile("0|[1-9]\\d{0,17}");

  public static StoredLedgerEntry decode(Bytes stored) {
    ByteReader in = ByteReader.of(stored.array(), "a ledger entry");
    return new StoredLedgerEntry(in.smallCount(), in.hash(), Bytes.wrap(in.rest()));
  }

  /** An entry that came from outside the store. */
  static StoredLedgerEntry of(LedgerEntry entry) {
    Hash previous = Hash.fromBytes(HexFormat.of().parseHex(entry.prevAuditHash()));
    return new StoredLedgerEntry(0, previous, Bytes.wrap(entry.bytes()));
  }

  public byte[] encode() {
    return new ByteWriter().count(attempt).hash(previous).raw(bytes.array()).toBytes();
  }

  public Hash hash() {
    return Hash.of(bytes.array());
  }

  public Hash leaf() {
    return MerkleHashing.leaf(bytes.array());
  }

  LedgerEntry toEntry(long seq) {
    String[] fields = new String(bytes.array(), UTF_8).split("\u001f", -1);
    if (fields.length != FIELDS || !SECONDS.matcher(fields[2]).matches()) {
      throw Errors.corrupt("read ledger entry " + seq, "it does not have an entry's six fields");
    }
    return new LedgerEntryValue(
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
