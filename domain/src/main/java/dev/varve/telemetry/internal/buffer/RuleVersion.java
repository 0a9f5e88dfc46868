package dev.varve.telemetry.internal.buffer;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.telemetry.RuleSetInfo;
import java.time.Instant;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Implements {@link RuleSetInfo}, with its stored encoding. */
public record RuleVersion(
    String version,
    String hash,
    int ruleCount,
    @Nullable String signedBy,
    Instant loadedAt,
    boolean active)
    implements RuleSetInfo {

  public static RuleVersion decode(Bytes stored, boolean active) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a rule set's version");
    return new RuleVersion(
        in.text(), in.hash().toString(), in.smallCount(), in.optionalText(), in.time(), active);
  }

  public byte[] encode() {
    return new ByteWriter()
        .text(version)
        .hash(digest())
        .count(ruleCount)
        .optionalText(signedBy)
        .time(loadedAt)
        .toChecksummedBytes();
  }

  Hash digest() {
    return Hash.fromBytes(HexFormat.of().parseHex(hash));
  }
}
