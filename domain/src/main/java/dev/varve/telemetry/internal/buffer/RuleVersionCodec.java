package dev.varve.telemetry.internal.buffer;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.telemetry.RuleSetInfo;
import dev.varve.telemetry.spi.TelemetryResults;
import java.util.HexFormat;

/** The stored encoding of a {@link RuleSetInfo}. */
public final class RuleVersionCodec {
  private RuleVersionCodec() {}

  public static RuleSetInfo decode(Bytes stored, boolean active) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a rule set's version");
    return new TelemetryResults.RuleSetInfoValue(
        in.text(), in.hash().toString(), in.smallCount(), in.optionalText(), in.time(), active);
  }

  public static byte[] encode(RuleSetInfo info) {
    return new ByteWriter()
        .text(info.version())
        .hash(digest(info))
        .count(info.ruleCount())
        .optionalText(info.signedBy())
        .time(info.loadedAt())
        .toChecksummedBytes();
  }

  static Hash digest(RuleSetInfo info) {
    return Hash.fromBytes(HexFormat.of().parseHex(info.hash()));
  }
}
