package dev.varve.client.spi;

import dev.varve.client.v1.RulesProto;
import dev.varve.client.v1.RulesProto.RuleKey;
import dev.varve.telemetry.RuleSetInfo;
import dev.varve.telemetry.TrustedKey;
import dev.varve.telemetry.spi.SignerKey;
import dev.varve.telemetry.spi.TelemetryResults;

/** Converts sets of telemetry rules, and their trusted signing keys, to and from protobuf. */
public final class RulesWire {
  private RulesWire() {}

  public static RulesProto.RuleSetInfo write(RuleSetInfo info) {
    return RulesProto.RuleSetInfo.newBuilder()
        .setVersion(info.version())
        .setHash(info.hash())
        .setRules(info.ruleCount())
        .setSignedBy(WireConversions.orEmpty(info.signedBy()))
        .setLoadedAt(WireConversions.write(info.loadedAt()))
        .setActive(info.active())
        .build();
  }

  public static RuleSetInfo read(RulesProto.RuleSetInfo in) {
    return new TelemetryResults.RuleSetInfoValue(
        in.getVersion(),
        in.getHash(),
        in.getRules(),
        WireConversions.orNull(in.getSignedBy()),
        WireConversions.read(in.getLoadedAt()),
        in.getActive());
  }

  public static RuleKey write(TrustedKey key) {
    return RuleKey.newBuilder().setPublicKeyPem(key.pem()).setKeyId(key.id()).build();
  }

  public static TrustedKey read(RuleKey in) {
    return SignerKey.parse(in.getPublicKeyPem());
  }
}
